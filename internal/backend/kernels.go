package backend

import "reflect"

// MaxPassLevels is the most levels that any Pass merges.
const MaxPassLevels = 3

// MaxLanes is the most words in a vector of any back end.
const MaxLanes = 16

// Kernels holds the modular kernels for one class of modulus.
//
// Unless a kernel says otherwise, its slices have one length, a multiple of
// Lanes that may be zero, at any alignment, and dst either is an input or
// overlaps none. Slices hold one of four things:
//
//   - words: any values;
//   - residues: values in [0, m);
//   - forward values and inverse values: residues in the working forms of the
//     class, which are partly reduced and which only its own kernels can read.
//
// An inverse value is also a forward value, and zero is zero in both forms.
// Except under EncodingFloat, so is every residue itself.
type Kernels[T Word] struct {
	Class
	// A back end must write these.
	Arithmetic[T]
	Passes[T]
	Conversions[T]
	// These are only speed-ups, and Complete builds any that it leaves out.
	Fused[T]
	Ends[T]
	Ceiling[T]
}

// Extend takes the required kernels that k lacks from others of the same Class,
// which share its working forms.
func (k *Kernels[T]) Extend(base *Kernels[T]) {
	for _, group := range [][2]any{{&k.Arithmetic, base.Arithmetic}, {&k.Passes, base.Passes}, {&k.Conversions, base.Conversions}} {
		own, from := reflect.ValueOf(group[0]).Elem(), reflect.ValueOf(group[1])
		for i := range own.NumField() {
			if own.Field(i).IsZero() {
				own.Field(i).Set(from.Field(i))
			}
		}
	}
}

// Arithmetic is the kernels on slices of residues and words.
type Arithmetic[T Word] struct {
	// Residues to residues, for any modulus.
	Add, Sub, Mul func(dst, a, b []T, m *Modulus[T])
	Neg           func(dst, a []T, m *Modulus[T])
	// MulAdd sets dst = a·b + c.
	MulAdd func(dst, a, b, c []T, m *Modulus[T])
	// Scale sets dst = k·a for words a.
	Scale func(dst, a []T, k Twiddle[T], m *Modulus[T])
	// ScaleAdd sets dst = k·a + b for words a and residues b.
	ScaleAdd func(dst, a, b []T, k Twiddle[T], m *Modulus[T])

	// The rest need an odd modulus.

	// MulMontgomery sets dst = a·b / 2^Bits.
	MulMontgomery func(dst, a, b []T, m *Modulus[T])
	// ForwardButterfly sets (x, y) = (x + w·y, x - w·y), and InverseButterfly
	// sets (x, y) = (x + y, w·(x - y)). All hold residues, w in Montgomery
	// form, and no two overlap.
	ForwardButterfly, InverseButterfly func(x, y, w []T, m *Modulus[T])
	// Dot returns the sum of a[i]·b[i] / R for residues.
	Dot func(a, b []T, m *Modulus[T]) T
	// Filter sets dst[i] to the sum of taps[j]·signal[i+len(taps)-j] / R, all
	// residues. len(taps) is a positive multiple of Lanes, len(signal) is
	// len(dst)+len(taps), and dst overlaps neither.
	Filter func(dst, signal, taps []T, m *Modulus[T])
}

// Conversions is the kernels between T and 64-bit words, whose slices do not
// overlap. Only the classes of 32-bit words need them.
type Conversions[T Word] struct {
	// Narrow keeps the low half of each word, and Widen undoes that.
	Narrow func(dst []T, a []uint64, m *Modulus[T])
	Widen  func(dst []uint64, a []T, m *Modulus[T])
	// NarrowWords sets dst to the residues of any words a. Its factors are 1 and 2^32.
	NarrowWords func(dst []T, a []uint64, one, radix Twiddle[T], m *Modulus[T])
}

// Passes is the steps of a transform, on the working forms. They need an odd
// modulus.
type Passes[T Word] struct {
	// Enter turns residues into inverse values, and Leave turns inverse values
	// into residues.
	Enter, Leave func(dst, a []T, m *Modulus[T])
	// Finish turns forward values into residues.
	Finish func(dst, a []T, m *Modulus[T])
	// EnterScaled turns words into forward values and LeaveScaled turns inverse
	// values into residues, both times k.
	EnterScaled, LeaveScaled func(dst, a []T, k Twiddle[T], m *Modulus[T])
	// EnterAdd sets the forward values dst = k·a + b for words a and forward
	// values b.
	EnterAdd func(dst, a, b []T, k Twiddle[T], m *Modulus[T])
	// Accumulate sets dst = a + b for inverse values.
	Accumulate func(dst, a, b []T, m *Modulus[T])
	// Weigh multiplies the residues in a by the twiddles of consecutive nodes, one
	// each. WeighRows has one for each row of width words, a multiple of Lanes.
	Weigh     func(dst, a []T, node int, t *Table[T])
	WeighRows func(dst, a []T, width, rows, node int, t *Table[T])

	// Forward[l-1] splits forward values through l levels of the tree, by
	// Cooley-Tukey butterflies. Inverse[l-1] merges inverse values through l
	// levels, by Gentleman-Sande butterflies, and multiplies them by 2^l. Those
	// past PassLevels are nil.
	Forward, Inverse [MaxPassLevels]Pass[T]
	// ForwardLanes splits the nodes of Lanes terms in a down to single terms,
	// from forward values to residues. InverseLanes merges residues back into
	// inverse values, times Lanes. The first node and their number are even.
	ForwardLanes, InverseLanes func(dst, a []T, node int, t *Table[T])
	// Leaf multiplies the nodes of Lanes terms in a and b as polynomials, and
	// divides by R, from forward values to inverse values. It takes the forward
	// table. The first node is 2·parent and their number is even.
	Leaf func(dst, a, b []T, parent int, t *Table[T])
}

// Pass runs l merged levels in place on consecutive nodes of the tree, the
// first of which is node. Each has 2^l rows that start stride words apart, and
// the pass works on the first width words of each row. Both are positive
// multiples of Lanes, and count is positive.
type Pass[T Word] func(a []T, stride, width, count, node int, t *Table[T])
