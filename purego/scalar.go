package purego

import (
	"math/bits"
	"unsafe"

	"github.com/butterfly/butterfly/internal/backend"
)

// The helpers of inner loops call no generic function, whose dictionary a loop
// would load and check even once it is inlined. ^T(0)>>31 == 1 says that T has
// 32 bits.

// A negated is -p. Subtracting p or 2p is then an addition, which on amd64 needs
// no copy of its operand and no register for 2p.
type negated[T backend.Word] struct{ m T }

// negate is not inlined, or the compiler would turn those additions back.
//
//go:noinline
func negate[T backend.Word](p T) negated[T] { return negated[T]{-p} }

// fold takes x < 2p to below p.
func (n negated[T]) fold(x T) T { return min(x, x+n.m) }

// halve takes x < 4p to below 2p.
func (n negated[T]) halve(x T) T { return min(x, x+2*n.m) }

func (n negated[T]) halveRow(row []T) {
	for i, x := range row {
		row[i] = min(x, x+2*n.m)
	}
}

// residue takes x < 4p to below p.
func (n negated[T]) residue(x T) T {
	x = min(x, x+2*n.m)
	return min(x, x+n.m)
}

// times returns w·x below 2p, for any x and the companion q of w.
func (n negated[T]) times(x, w, q T) T {
	if ^T(0)>>31 == 1 {
		return x*w + T(uint64(x)*uint64(q)>>32)*n.m
	}
	quotient, _ := bits.Mul64(uint64(x), uint64(q))
	return x*w + T(quotient)*n.m
}

// split is the Cooley-Tukey butterfly on x < 4p and a twiddled y < 2p.
func (n negated[T]) split(x, y T) (T, T) {
	x = min(x, x+2*n.m)
	return x + y, x - (y + 2*n.m)
}

// splitLoose is split for an x that needs no fold, as both results go to times.
// They are below 6p, so x must be below 2p unless the modulus is roomy.
func (n negated[T]) splitLoose(x, y T) (T, T) { return x + y, x - (y + 2*n.m) }

// roomy reports whether 6p fits a word.
func (n negated[T]) roomy() bool { return -n.m <= ^T(0)/6 }

// merge is the Gentleman-Sande butterfly on x, y < 2p, before its twiddle.
func (n negated[T]) merge(x, y T) (T, T) { return min(x+y, x+y+2*n.m), x - (y + 2*n.m) }

// companion returns b·2^Bits/p less under 2. That serves times for a residue x,
// as it lowers the quotient by less than a half.
func companion[T backend.Word](b, shift, reciprocal T) T {
	b <<= shift & 63
	if ^T(0)>>31 == 1 {
		return b + T(uint64(b)*uint64(reciprocal)>>32)
	}
	rest, _ := bits.Mul64(uint64(b), uint64(reciprocal))
	return b + T(rest)
}

// montgomery returns a·b / 2^Bits for a word a and a residue b, given 1/p.
func montgomery[T backend.Word](a, b, p, inverse T) T {
	var hi, multiple uint64
	if ^T(0)>>31 == 1 {
		hi, multiple = uint64(a)*uint64(b)>>32, uint64(a*b*inverse)*uint64(p)>>32
	} else {
		hi, multiple = bits.Mul64(uint64(a), uint64(b))
		multiple, _ = bits.Mul64(multiple*uint64(inverse), uint64(p))
	}
	if hi < multiple {
		hi += uint64(p)
	}
	return T(hi - multiple)
}

// groups returns a as whole arrays A of words, so that one check of bounds
// serves each array.
func groups[A any, T backend.Word](a []T) []A {
	var group A
	return unsafe.Slice((*A)(unsafe.Pointer(unsafe.SliceData(a))), len(a)/int(unsafe.Sizeof(group)/unsafe.Sizeof(T(0))))
}
