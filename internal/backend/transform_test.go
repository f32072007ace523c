package backend_test

import (
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/testkit"
)

// The kernels do not need their twiddles to be roots of unity, so these tests
// use extreme values for them too, and any odd modulus.
func TestTransformKernels(t *testing.T) {
	t.Run("32", func(t *testing.T) { eachRig(t, testkit.Moduli[uint32](), testTransforms) })
	t.Run("64", func(t *testing.T) { eachRig(t, testkit.Moduli[uint64](), testTransforms) })
}

func testTransforms[T backend.Word](r *rig[T]) {
	if r.p%2 == 0 || r.p == 1 {
		return
	}
	for _, vectors := range vectorCounts {
		r.testEdges(vectors * r.k.Lanes)
		r.testWeighs(1+vectors%2*2, vectors*r.k.Lanes)
		r.testLanes(2 * vectors)
		r.testLeaf(2 * vectors)
		r.testBottom(1 + vectors%3)
		if 0 < vectors && vectors <= 5 {
			r.testForwardTop(vectors * r.k.Lanes)
			r.testFirstAndLast(vectors * r.k.Lanes)
			r.testInverseTop(vectors * r.k.Lanes)
		}
		r.testShort()
		r.testSpin(vectors)
		for levels := 1; levels <= r.k.PassLevels && 0 < vectors && vectors <= 5; levels++ {
			r.testPass(levels, vectors*r.k.Lanes)
		}
	}
}

// table returns random nonzero twiddles after a first of 1, plain and encoded.
func (r *rig[T]) table(nodes int) ([]T, *backend.Table[T]) {
	w := testkit.Extremes(r.rand, nodes, r.p-1)
	for i := range w {
		w[i]++
	}
	if nodes > 0 {
		w[0] = 1
	}
	table := &backend.Table[T]{Modulus: r.m, W: r.fenced(w), Q: r.fenced(w)}
	table.Encode(r.k.Encoding)
	return w, table
}

// working returns residues as forward or inverse values, moved by multiples of
// p to the ends of the class's ranges.
func (r *rig[T]) working(residues []T, forward bool) []T {
	lo, hi := r.workingRange(forward)
	values := make([]T, len(residues))
	for i, x := range residues {
		multiple := []int{lo, hi - 1}[r.rand.IntN(2)]
		values[i] = x + T(multiple)*r.p
		if forward && r.k.Encoding == backend.EncodingGoldilocks && x+r.p > x {
			values[i] = x + r.p
		}
		if r.k.Encoding == backend.EncodingFloat {
			values[i] = T(math.Float64bits(float64(int64(values[i]))))
		}
	}
	return r.fenced(values)
}

func (r *rig[T]) workingRange(forward bool) (lo, hi int) {
	width := 4 // with 52-bit words, or doubles
	if spare := backend.Bits[T]() - r.k.ModulusBits; spare <= 3 {
		width = 1 << spare
	}
	if !forward {
		width = max(width/2, 1)
	}
	neon := runtime.GOARCH == "arm64" && strings.HasPrefix(r.k.Name, "int")
	if neon || r.k.Encoding == backend.EncodingDigits && r.k.Lanes == 8 || r.k.Encoding == backend.EncodingFloat {
		return -width / 2, width - width/2
	}
	return 0, width
}

// leave returns the residues of inverse values.
func (r *rig[T]) leave(values []T) []T {
	residues := r.fenced(values)
	r.k.Leave(residues, values, &r.m)
	return slices.Clone(residues)
}

// leaveForward returns the residues of forward values.
func (r *rig[T]) leaveForward(values []T) []T {
	residues := r.fenced(values)
	r.k.Finish(residues, values, &r.m)
	return slices.Clone(residues)
}

func (r *rig[T]) testWeighs(rows, width int) {
	node := r.rand.IntN(3)
	w, table := r.table(node + rows*max(width, 1))
	a := r.residues(rows * width)
	got := r.fenced(make([]T, len(a)))
	r.k.Weigh(got, r.fenced(a), node, table)
	r.expect("Weigh", got, func(i int) T { return r.mul(a[i], w[node+i]) })
	got = r.fenced(a)
	r.k.WeighRows(got, got, width, rows, node, table)
	r.expect("WeighRows", got, func(i int) T { return r.mul(a[i], w[node+i/width]) })
}

func (r *rig[T]) testEdges(n int) {
	k, m := r.k, &r.m
	a, b, words := r.residues(n), r.residues(n), testkit.Extremes[T](r.rand, n, 0)
	factor := m.Twiddle(r.residues(1)[0])
	into := func(run func(dst []T)) []T {
		dst := r.fenced(make([]T, n))
		run(dst)
		return dst
	}
	r.expect("Leave", r.leave(r.working(a, false)), func(i int) T { return a[i] })
	r.expect("Finish", r.leaveForward(r.working(a, true)), func(i int) T { return a[i] })
	r.expect("LeaveScaled", into(func(dst []T) { k.LeaveScaled(dst, r.working(a, false), factor, m) }),
		func(i int) T { return r.mul(a[i], factor.W) })
	r.expect("Accumulate", r.leave(into(func(dst []T) { k.Accumulate(dst, r.working(a, false), r.working(b, false), m) })),
		func(i int) T { return r.add(a[i], b[i]) })
	r.expect("Enter", r.leaveForward(into(func(dst []T) { k.Enter(dst, r.fenced(a), m) })), func(i int) T { return a[i] })
	r.expect("EnterScaled", r.leaveForward(into(func(dst []T) { k.EnterScaled(dst, r.fenced(words), factor, m) })),
		func(i int) T { return r.mul(words[i], factor.W) })
	r.expect("EnterAdd", r.leaveForward(into(func(dst []T) { k.EnterAdd(dst, r.fenced(words), r.working(b, true), factor, m) })),
		func(i int) T { return r.add(r.mul(words[i], factor.W), b[i]) })
}

// butterflies is the definition of so many levels under one node, on the first
// width words of each row.
func (r *rig[T]) butterflies(a []T, levels, width, node int, w []T, forward bool) {
	if levels == 0 {
		return
	}
	half := len(a) / 2
	children := func() {
		r.butterflies(a[:half], levels-1, width, 2*node, w, forward)
		r.butterflies(a[half:], levels-1, width, 2*node+1, w, forward)
	}
	if !forward {
		children()
	}
	for i := range half {
		switch x, y := a[i], a[half+i]; {
		case i%(len(a)>>levels) >= width:
		case forward:
			a[i], a[half+i] = r.add(x, r.mul(y, w[node])), r.sub(x, r.mul(y, w[node]))
		default:
			a[i], a[half+i] = r.add(x, y), r.mul(r.sub(x, y), w[node])
		}
	}
	if forward {
		children()
	}
}

func (r *rig[T]) testPass(levels, width int) {
	count, node := 1+r.rand.IntN(2), r.rand.IntN(3)
	stride := width + r.rand.IntN(2)*r.k.Lanes
	size := stride << levels
	for _, forward := range []bool{true, false} {
		w, table := r.table((node + count) << (levels - 1))
		want := r.residues(count * size)
		got := r.working(want, forward)
		for i := range count {
			r.butterflies(want[i*size:][:size], levels, width, node+i, w, forward)
		}
		if forward {
			r.k.Forward[levels-1](got, stride, width, count, node, table)
			got = r.leaveForward(got)
		} else {
			r.k.Inverse[levels-1](got, stride, width, count, node, table)
			got = r.leave(got)
		}
		testkit.Equal(r, got, want, "pass of %d levels mod %d, forward %v, width %d", levels, r.p, forward, width)
	}
}

func (r *rig[T]) testLeaf(count int) {
	lanes, parent := r.k.Lanes, r.rand.IntN(3)
	a, b := r.residues(count*lanes), r.residues(count*lanes)
	w, table := r.table(parent + count/2)
	x, y := r.working(a, true), r.working(b, true)
	dst := [][]T{r.fenced(a), x, y}[r.rand.IntN(3)]
	r.k.Leaf(dst, x, y, parent, table)
	r.expect("Leaf", r.leave(dst), func(i int) T {
		node, term := i/lanes, i%lanes
		x, y := a[node*lanes:][:lanes], b[node*lanes:][:lanes]
		low, wrapped := testkit.Term(x, y, term, r.p), r.mul(testkit.Term(x, y, term+lanes, r.p), w[parent+node/2])
		if node%2 == 1 {
			wrapped = r.sub(0, wrapped)
		}
		return r.halved(r.add(low, wrapped), r.k.ProductShift)
	})
}
