package backend_test

import (
	"slices"

	"github.com/butterfly/butterfly/internal/testkit"
)

func (r *rig[T]) testBottom(count int) {
	levels, node := r.k.PassLevels, r.rand.IntN(3)
	size := r.k.Lanes << levels
	for _, forward := range []bool{true, false} {
		w, table := r.table((node + count) << (levels - 1))
		want := r.residues(count * size)
		got := r.working(want, forward)
		for i := range count {
			r.butterflies(want[i*size:][:size], levels, r.k.Lanes, node+i, w, forward)
		}
		if forward {
			r.k.ForwardBottom(got, node, table)
			got = r.leaveForward(got)
		} else {
			r.k.InverseBottom(got, node, table)
			got = r.leave(got)
		}
		testkit.Equal(r, got, want, "bottom of %d nodes mod %d, forward %v", count, r.p, forward)
	}
}

func (r *rig[T]) testForwardTop(width int) {
	node, factor := r.rand.IntN(3), r.residues(1)[0]
	w, table := r.table(2*node + 2)
	words := testkit.Extremes[T](r.rand, 4*width, 0)
	got := r.fenced(words)
	row := func(i int) []T { return r.fenced(words[i*width:][:width]) }
	r.k.ForwardTop(got, width, row(0), got[width:2*width], row(2), row(3),
		r.m.Twiddle(factor), r.m.Twiddle(r.mul(factor, w[node])), node, table)
	want := make([]T, len(words))
	for i, x := range words {
		want[i] = r.mul(x, factor)
	}
	r.butterflies(want, 2, width, node, w, true)
	testkit.Equal(r, r.leaveForward(got), want, "ForwardTop of width %d mod %d", width, r.p)

	w, table = r.table(2)
	got = r.fenced(words)
	r.k.ForwardHalf(got, width, row(0), got[width:2*width], r.m.Twiddle(factor), 0, table)
	want = make([]T, len(words))
	for i, x := range words[:2*width] {
		want[i] = r.mul(x, factor)
	}
	r.butterflies(want, 2, width, 0, w, true)
	testkit.Equal(r, r.leaveForward(got), want, "ForwardHalf of width %d mod %d", width, r.p)

	want = r.residues(4 * width)
	got = r.working(want, true)
	r.k.ForwardRoot(got, width, width, 1, 0, table)
	r.butterflies(want, 2, width, 0, w, true)
	testkit.Equal(r, r.leaveForward(got), want, "ForwardRoot of width %d mod %d", width, r.p)
}

func (r *rig[T]) testInverseTop(width int) {
	w, table := r.table(4)
	first, second := r.residues(4*width), r.residues(4*width)
	lower, upper := r.fenced(first), r.fenced(first)
	merged := r.working(first, false)
	r.k.InverseTop(lower[:width], merged[width:2*width], lower[2*width:3*width], lower[3*width:], merged, width, 0, table)
	copy(lower[width:], merged[width:2*width])
	r.butterflies(first, 2, width, 0, w, false)
	testkit.Equal(r, lower, first, "InverseTop of width %d mod %d", width, r.p)

	values := r.working(second, false)
	if r.rand.IntN(2) == 0 {
		upper = values
	}
	r.k.InverseJoin(lower, upper, values, width, width, 1, table)
	r.butterflies(second, 2, width, 1, w, false)
	r.expect("InverseJoin lower", lower, func(i int) T { return r.add(first[i], second[i]) })
	r.expect("InverseJoin upper", upper, func(i int) T { return r.sub(first[i], second[i]) })
}

func (r *rig[T]) testSpin(rounds int) {
	w, table := r.table(2)
	want := r.residues(4 * r.k.Lanes)
	got := r.working(want, true)
	r.k.Spin(got, rounds, 1, table)
	r.butterflies(want, 2, r.k.Lanes, 0, slices.Repeat(w[1:], 2), true)
	testkit.Equal(r, r.leaveForward(got), want, "Spin mod %d", r.p)
}
