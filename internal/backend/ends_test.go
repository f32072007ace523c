package backend_test

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/testkit"
)

// words returns values that have the given residues, with multiples of p that
// reach both ends of the word.
func (r *rig[T]) words(residues []T) []T {
	words := slices.Clone(residues)
	for i, x := range words {
		most := (^T(0) - x) / r.p
		words[i] += r.p * []T{0, most, most, T(r.rand.Uint64()) & most}[r.rand.IntN(4)]
	}
	return r.fenced(words)
}

// widened copies values to a guard page, as 64-bit words. Only the last copy stays intact.
func (r *rig[T]) widened(values []T) []uint64 {
	wide := make([]uint64, len(values))
	for i, x := range values {
		wide[i] = uint64(x)
	}
	return r.wide.Place(wide, r.atEnd)
}

// expectWide runs a kernel into 64-bit words that hold junk.
func (r *rig[T]) expectWide(kernel string, want []T, run func(dst []uint64)) {
	r.Helper()
	got := r.wide.Place(slices.Repeat([]uint64{1<<64 - 1}, len(want)), r.atEnd)
	run(got)
	testkit.Equal(r, slices.Clone(got), r.widened(want), "%s mod %d", kernel, r.p)
}

func (r *rig[T]) testConversions(n int) {
	if backend.Bits[T]() == 64 {
		return
	}
	a, got := r.residues(n), r.fenced(make([]T, n))
	r.k.Narrow(got, r.widened(a), &r.m)
	testkit.Equal(r, got, a, "Narrow")
	r.expectWide("Widen", a, func(dst []uint64) { r.k.Widen(dst, r.fenced(a), &r.m) })
	words := r.wide.Place(testkit.Extremes[uint64](r.rand, n, 0), r.atEnd)
	r.k.NarrowWords(got, words, r.m.One, r.m.Twiddle(T(1<<32%uint64(r.p))), &r.m)
	r.expect("NarrowWords", got, func(i int) T { return T(words[i] % uint64(r.p)) })
}

// eachSource runs the kernels that read the given residues in each of their forms.
func (r *rig[T]) eachSource(a []T, residues, words func(dst, a []T), wide func(dst []T, a []uint64), check func(source string, got []T)) {
	got := r.fenced(make([]T, len(a)))
	residues(got, r.fenced(a))
	check("residues", got)
	if r.m.TakesWords() {
		got = r.words(a)
		words(got, got)
		check("words", got)
	}
	if backend.Bits[T]() == 32 {
		got = r.fenced(make([]T, len(a)))
		wide(got, r.widened(a))
		check("wide words", got)
	}
}

// lasting returns a copy of a table that later calls of fenced leave alone.
func lasting[T backend.Word](w []T, t *backend.Table[T]) ([]T, *backend.Table[T]) {
	return w, &backend.Table[T]{Modulus: t.Modulus, W: slices.Clone(t.W), Q: slices.Clone(t.Q)}
}

func (r *rig[T]) testFirstAndLast(width int) {
	k, node, factor := r.k, r.rand.IntN(3), r.residues(1)[0]
	w, table := lasting(r.table(2*node + 2))
	a := r.residues(4 * width)
	want := slices.Clone(a)
	r.butterflies(want, 2, width, node, w, true)
	r.eachSource(a,
		func(dst, a []T) { k.ForwardFirst(dst, a, width, width, node, table) },
		func(dst, a []T) { k.ForwardWords(dst, a, width, width, node, table) },
		func(dst []T, a []uint64) { k.NarrowFirst(dst, a, width, width, node, table) },
		func(source string, got []T) {
			testkit.Equal(r, r.leaveForward(got), want, "first pass of width %d on %s mod %d", width, source, r.p)
		})

	for i, x := range a {
		want[i] = r.mul(x, factor)
	}
	r.butterflies(want, 2, width, node, w, false)
	scale, last := r.m.Twiddle(factor), r.m.Twiddle(r.mul(factor, w[node]))
	values := r.working(a, false)
	got := [][]T{values, r.fenced(a)}[r.rand.IntN(2)]
	k.InverseLast(got, values, width, width, scale, last, node, table)
	testkit.Equal(r, got, want, "InverseLast of width %d mod %d", width, r.p)
	if backend.Bits[T]() == 32 {
		r.expectWide("WidenLast", want, func(dst []uint64) { k.WidenLast(dst, r.working(a, false), width, width, scale, last, node, table) })
	}
}

// transformed returns the nodes of a size in a, taken to single terms or back.
func (r *rig[T]) transformed(a []T, size, node int, w []T, forward bool) []T {
	a = slices.Clone(a)
	for i := range len(a) / size {
		r.butterflies(a[i*size:][:size], intmath.Log2(size), 1, node+i, w, forward)
	}
	return a
}

func (r *rig[T]) testLanes(count int) {
	k, node := r.k, 2*r.rand.IntN(2)
	w, table := r.table((node + count) * k.Lanes / 2)
	a := r.residues(count * k.Lanes)
	want, got := r.transformed(a, k.Lanes, node, w, true), r.fenced(a)
	k.ForwardLanes(got, r.working(a, true), node, table)
	testkit.Equal(r, got, want, "ForwardLanes of %d nodes mod %d", count, r.p)
	if backend.Bits[T]() == 32 {
		r.expectWide("WidenLanes", want, func(dst []uint64) { k.WidenLanes(dst, r.working(a, true), node, table) })
	}

	want = r.transformed(a, k.Lanes, node, w, false)
	_, table = lasting(w, table)
	r.eachSource(a,
		func(dst, a []T) { k.InverseLanes(dst, a, node, table) },
		func(dst, a []T) { k.InverseWords(dst, a, node, table) },
		func(dst []T, a []uint64) { k.NarrowLanes(dst, a, node, table) },
		func(source string, got []T) {
			testkit.Equal(r, r.leave(got), want, "inverse lanes of %d nodes on %s mod %d", count, source, r.p)
		})
}

func (r *rig[T]) testShort() {
	k, size, node, factor := r.k, r.k.ShortSize(), r.rand.IntN(3), r.residues(1)[0]
	w, table := r.table((node + 1) * size / 2)
	a := r.residues(size)
	got := r.fenced(make([]T, size))
	k.ForwardShort(got, r.fenced(a), node, table)
	testkit.Equal(r, got, r.transformed(a, size, node, w, true), "ForwardShort mod %d", r.p)
	got, want := r.fenced(a), r.transformed(a, size, node, w, false)
	k.InverseShort(got, got, r.m.Twiddle(factor), r.m.Twiddle(r.mul(factor, w[node])), node, table)
	r.expect("InverseShort", got, func(i int) T { return r.mul(want[i], factor) })
}
