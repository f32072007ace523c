// Package backend is the one contract that the back ends fill: the ranges,
// lengths and aliasing of each kernel, and the constants that kernels read.
//
// Kernels check nothing. Their callers keep each call short, because the
// runtime cannot preempt assembly.
package backend

import (
	"math/bits"
	"unsafe"
)

// Word is the type of one residue.
type Word interface{ uint32 | uint64 }

// Bits returns the width of T.
func Bits[T Word]() int { return int(unsafe.Sizeof(T(0))) * 8 }

// WordsIn returns how many T fit in so many bytes.
func WordsIn[T Word](bytes int) int { return bytes / (Bits[T]() / 8) }

// Set is one back end.
type Set struct {
	Name string
	// Portable finishes what is left after the last whole vector. It is purego.
	Portable *Set
	// NarrowBits bounds the primes whose transforms of 64-bit words are faster in
	// 32-bit lanes.
	NarrowBits int
	// Domains has a list of kernels for each domain that the program links, such
	// as []*FloatKernels. Package domain fills and reads it.
	Domains []any
}

// ForWord returns *narrow if T is uint32 and *wide otherwise. The one that it
// picks must have type V.
func ForWord[T Word, V, Narrow, Wide any](narrow *Narrow, wide *Wide) V {
	if Bits[T]() == 32 {
		return *any(narrow).(*V)
	}
	return *any(wide).(*V)
}

// MaxLen is the one size limit of the library, in terms.
const MaxLen = 1 << (25 + 3*(bits.UintSize/64))

// Goldilocks is the prime 2^64 - 2^32 + 1.
const Goldilocks = 1<<64 - 1<<32 + 1

// Class describes a family of moduli and how its kernels represent values.
type Class struct {
	Name string
	// ModulusBits bounds the moduli of the class: m < 2^ModulusBits.
	ModulusBits int
	// Lanes is the number of words in a vector, a power of two from 2.
	Lanes int
	// PassLevels is the most levels that one Pass merges.
	PassLevels int
	// ProductShift gives the radix R = 2^ProductShift that Dot, Filter and
	// Leaf divide by.
	ProductShift int
	// Encoding is the form of the entries of a Table.
	Encoding Encoding
}

// Accepts reports whether m belongs to the class.
func (k *Kernels[T]) Accepts(m T) bool {
	fits := bits.Len64(uint64(m)) <= k.ModulusBits
	switch k.Encoding {
	case EncodingGoldilocks:
		return uint64(m) == Goldilocks
	case EncodingDigits:
		return fits && m > 1 && uint16(m) == 1
	default:
		return fits
	}
}

// Ref carries a Set through the public API without exposing it: a type defined
// from Ref has none of its methods.
type Ref struct{ set *Set }

// RefTo returns a reference to s.
func RefTo(s *Set) Ref { return Ref{s} }

// Set returns the back end, or nil for the zero Ref.
func (r Ref) Set() *Set { return r.set }
