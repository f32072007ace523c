package backend

// BitwiseOp is a butterfly without a twiddle, on a pair of terms whose indices
// differ in one bit: x has it clear and y has it set.
type BitwiseOp int

// The butterflies, each with what (x, y) becomes.
const (
	Walsh          BitwiseOp = iota // (x + y, x - y)
	SubsetZeta                      // (x, y + x)
	SubsetMobius                    // (x, y - x)
	SupersetZeta                    // (x + y, y)
	SupersetMobius                  // (x - y, y)
	BitwiseOps                      // their number
)

// BitwiseKernels holds the levels of the bitwise transforms, by BitwiseOp. They
// work in place on residues, for any modulus below 2^ModulusBits. Levels
// commute, so they may run in any order.
type BitwiseKernels[T Word] struct {
	ModulusBits, Lanes int
	// Pairs runs one level and Octets three.
	Pairs, Octets [BitwiseOps]BitwisePass[T]
	// InLanes runs the levels within each vector of a, which has an even number.
	InLanes [BitwiseOps]func(a []T, m *Modulus[T])
}

// BitwisePass works on count consecutive blocks of rows, laid out as for Pass.
type BitwisePass[T Word] func(a []T, stride, width, count int, m *Modulus[T])
