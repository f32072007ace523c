package nttsched

import "github.com/butterfly/butterfly/internal/backend"

// MinShort is the least size for MultiplyShort.
const MinShort = 8 * backend.MaxLanes

// MultiplyShort is the job that sets dst to the first terms of a·b times a
// factor, for inputs of any words, in buffers x and y that hold the product. It
// leaves out the choices of a Job, which take much of the time at short sizes.
// a and dst may start where x does, and b where y does.
func (t *Tree[T]) MultiplyShort(dst, a, b, x, y []T, factor backend.Twiddle[T]) {
	k, row := t.Kernels, len(x)/4
	t.splitShort(y, b, factor)
	t.splitShort(x, a, t.Modulus.One)
	k.Leaf(x, x, y, 0, &t.forward)
	t.mergeTile(x, row, 0, 4)

	if len(dst) < 3*row {
		k.InverseTop(x[:row], x[row:2*row], x[2*row:3*row], x[3*row:], x, row, 0, &t.inverse)
		copy(dst, x)
		return
	}
	// The last row has a place in dst up to some column, and then goes by way of x.
	last := dst[3*row:]
	n := len(last) &^ (4*k.Lanes - 1)
	rest := x[3*row+n:]
	k.InverseTop(dst[:n], dst[row:][:n], dst[2*row:][:n], last[:n], x, row, 0, &t.inverse)
	k.InverseTop(dst[n:row], dst[row+n:2*row], dst[2*row+n:3*row], rest, x[n:], row, 0, &t.inverse)
	copy(last[n:], rest)
}

func (t *Tree[T]) splitShort(x, terms []T, factor backend.Twiddle[T]) {
	k, row := t.Kernels, len(x)/4
	switch {
	case len(terms) > 2*row:
		clear(x[copy(x, terms):])
		k.ForwardTop(x, row, x[:row], x[row:2*row], x[2*row:3*row], x[3*row:], factor, factor, 0, &t.forward)
	case len(terms) < 2*row:
		clear(x[copy(x, terms) : 2*row])
		terms = x
		fallthrough
	default:
		k.ForwardHalf(x, row, terms[:row], terms[row:2*row], factor, 0, &t.forward)
	}
	t.splitTile(x, row, 0, 4)
}
