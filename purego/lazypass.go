package purego

import (
	"github.com/butterfly/butterfly/internal/backend"
)

func lazyForward2[T backend.Word](a []T, stride, width, count, node int, t *backend.Table[T]) {
	n := negate(t.P)
	for k := range count {
		w, x, y := twiddle(t, node+k), a[2*k*stride:][:width], a[(2*k+1)*stride:][:width]
		for i := range x {
			x[i], y[i] = n.split(x[i], n.times(y[i], w.W, w.Q))
		}
	}
}

func lazyInverse2[T backend.Word](a []T, stride, width, count, node int, t *backend.Table[T]) {
	n := negate(t.P)
	for k := range count {
		w, x, y := twiddle(t, node+k), a[2*k*stride:][:width], a[(2*k+1)*stride:][:width]
		for i := range x {
			sum, difference := n.merge(x[i], y[i])
			x[i], y[i] = sum, n.times(difference, w.W, w.Q)
		}
	}
}

// A family is the twiddles of a node and of its two children. Passes read them
// through a pointer, and keep their loops in functions of their own, so that the
// values of a column stay in registers.
type family[T backend.Word] struct{ parent, left, right backend.Twiddle[T] }

func (f *family[T]) load(t *backend.Table[T], node int) {
	f.parent.W, f.left.W, f.right.W = t.W[node], t.W[2*node], t.W[2*node+1]
	f.parent.Q, f.left.Q, f.right.Q = t.Q[node], t.Q[2*node], t.Q[2*node+1]
}

func lazyForward4[T backend.Word](a []T, stride, width, count, node int, t *backend.Table[T]) {
	var f family[T]
	n := negate(t.P)
	for k := range count {
		f.load(t, node+k)
		if !n.roomy() {
			n.halveRow(a[(4*k+1)*stride:][:width])
		}
		f.split(a[4*k*stride:], stride, width, n)
	}
}

func (f *family[T]) split(rows []T, stride, width int, n negated[T]) {
	r0, r1, r2, r3 := rows[:width], rows[stride:][:width], rows[2*stride:][:width], rows[3*stride:][:width]
	for i := range r0 {
		x0, x2 := n.split(r0[i], n.times(r2[i], f.parent.W, f.parent.Q))
		x1, x3 := n.splitLoose(r1[i], n.times(r3[i], f.parent.W, f.parent.Q))
		r0[i], r1[i] = n.split(x0, n.times(x1, f.left.W, f.left.Q))
		r2[i], r3[i] = n.split(x2, n.times(x3, f.right.W, f.right.Q))
	}
}

func lazyInverse4[T backend.Word](a []T, stride, width, count, node int, t *backend.Table[T]) {
	var f family[T]
	n := negate(t.P)
	for k := range count {
		f.load(t, node+k)
		f.merge(a[4*k*stride:], stride, width, n)
	}
}

func (f *family[T]) merge(rows []T, stride, width int, n negated[T]) {
	r0, r1, r2, r3 := rows[:width], rows[stride:][:width], rows[2*stride:][:width], rows[3*stride:][:width]
	for i := range r0 {
		x0, x1 := n.merge(r0[i], r1[i])
		x2, x3 := n.merge(r2[i], r3[i])
		r0[i], x2 = n.merge(x0, x2)
		r2[i] = n.times(x2, f.parent.W, f.parent.Q)
		r1[i], x3 = n.merge(n.times(x1, f.left.W, f.left.Q), n.times(x3, f.right.W, f.right.Q))
		r3[i] = n.times(x3, f.parent.W, f.parent.Q)
	}
}

// lazyInverseLast multiplies only the sums of the last level more than a pass does.
func lazyInverseLast[T backend.Word](dst, a []T, stride, width int, k, kw backend.Twiddle[T], node int, t *backend.Table[T]) {
	lazyInverse2(a, stride, width, 2, 2*node, t)
	n := negate(t.P)
	for row := 0; row <= stride; row += stride {
		x, y := a[row:][:width], a[row+2*stride:][:width]
		sums, differences := dst[row:][:width], dst[row+2*stride:][:width]
		for i, u := range x {
			v := y[i]
			sums[i] = n.fold(n.times(u+v, k.W, k.Q))
			differences[i] = n.fold(n.times(u-(v+2*n.m), kw.W, kw.Q))
		}
	}
}

// families returns the twiddles of count nodes, and those of their children.
func families[T backend.Word](t *backend.Table[T], node, count int) (w, q []T, childW, childQ [][2]T) {
	return t.W[node:][:count], t.Q[node:][:count], groups[[2]T](t.W[2*node:])[:count], groups[[2]T](t.Q[2*node:])[:count]
}

// lazyForwardBottom is a pass whose rows lie at fixed offsets.
func lazyForwardBottom[T backend.Word](a []T, node int, t *backend.Table[T]) {
	var f family[T]
	nodes, n := groups[[16]T](a), negate(t.P)
	for k := range nodes {
		f.load(t, node+k)
		if !n.roomy() {
			n.halveRow(nodes[k][4:8])
		}
		f.splitNode(&nodes[k], n)
	}
}

func (f *family[T]) splitNode(r *[16]T, n negated[T]) {
	for i := range 4 {
		x0, x2 := n.split(r[i], n.times(r[i+8], f.parent.W, f.parent.Q))
		x1, x3 := n.splitLoose(r[i+4], n.times(r[i+12], f.parent.W, f.parent.Q))
		r[i], r[i+4] = n.split(x0, n.times(x1, f.left.W, f.left.Q))
		r[i+8], r[i+12] = n.split(x2, n.times(x3, f.right.W, f.right.Q))
	}
}

func lazyForwardLanes[T backend.Word](dst, a []T, node int, t *backend.Table[T]) {
	out, n := groups[[4]T](dst), negate(t.P)
	in := groups[[4]T](a)[:len(out)]
	w, q, childW, childQ := families(t, node, len(out))
	for k := range out {
		x0, x2 := n.split(in[k][0], n.times(in[k][2], w[k], q[k]))
		x1 := in[k][1]
		if !n.roomy() {
			x1 = n.halve(x1)
		}
		x1, x3 := n.splitLoose(x1, n.times(in[k][3], w[k], q[k]))
		x0, x1 = n.split(x0, n.times(x1, childW[k][0], childQ[k][0]))
		out[k][0], out[k][1] = n.residue(x0), n.residue(x1)
		x2, x3 = n.split(x2, n.times(x3, childW[k][1], childQ[k][1]))
		out[k][2], out[k][3] = n.residue(x2), n.residue(x3)
	}
}

func lazyInverseLanes[T backend.Word](dst, a []T, node int, t *backend.Table[T]) {
	out, n := groups[[4]T](dst), negate(t.P)
	in := groups[[4]T](a)[:len(out)]
	w, q, childW, childQ := families(t, node, len(out))
	for k := range out {
		x := &in[k]
		x0, x2 := n.merge(x[0]+x[1], x[2]+x[3]) // sums of residues need no fold
		x1, x3 := n.merge(n.times(x[0]-x[1]-n.m, childW[k][0], childQ[k][0]), n.times(x[2]-x[3]-n.m, childW[k][1], childQ[k][1]))
		out[k][0], out[k][1], out[k][2], out[k][3] = x0, x1, n.times(x2, w[k], q[k]), n.times(x3, w[k], q[k])
	}
}
