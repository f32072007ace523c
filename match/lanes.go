package match

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// The direct methods compare eight bytes at once, as the lanes of a word. Lane 0
// is the lowest. On big-endian targets the bytes of each rune are reversed, which
// keeps equal runes equal.

func symbolBytes[S Symbol]() int { return int(unsafe.Sizeof(S(0))) }

func lanes[S Symbol]() int { return 8 / int(unsafe.Sizeof(S(0))) }

// tops has the top bit of each lane.
func tops[S Symbol]() uint64 {
	if unsafe.Sizeof(S(0)) == 1 {
		return 0x8080808080808080
	}
	return 0x8000000080000000
}

// ones has the lowest bit of each lane.
func ones[S Symbol]() uint64 { return tops[S]() >> (8*symbolBytes[S]() - 1) }

// A cursor reads words from a slice without checking bounds, which would take as
// long as comparing them. Whoever makes one slices out all that it will read.
type cursor struct{ start unsafe.Pointer }

func cursorAt[S Symbol](symbols []S) cursor { return cursor{unsafe.Pointer(unsafe.SliceData(symbols))} }

func (c cursor) plus(bytes int) cursor { return cursor{unsafe.Add(c.start, bytes)} }

func (c cursor) load(at int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(c.start, at))[:])
}

// loadPadded returns the first word of the symbols, with zeros past their end.
func loadPadded[S Symbol](symbols []S) (word uint64) {
	if len(symbols) >= lanes[S]() {
		return cursorAt(symbols).load(0)
	}
	for i, b := range unsafe.Slice((*byte)(cursorAt(symbols).start), len(symbols)*symbolBytes[S]()) {
		word |= uint64(b) << (8 * i & 63)
	}
	return word
}

// broadcast returns the word with a symbol in each lane.
func broadcast[S Symbol](symbol S) uint64 { return loadPadded([]S{symbol}) * ones[S]() }

// A comparer compares words under a wildcard. Its methods set the top bit of some
// lanes, and leave junk in the other bits.
type comparer struct {
	// wildcards has the wildcard in each lane. If there is none, tame is all ones.
	wildcards, tame uint64
	// lows has all but the top bit of each lane.
	lows uint64
}

// differ marks the lanes in which a and b differ.
func (c comparer) differ(a, b uint64) uint64 {
	x := a ^ b
	return (x&c.lows + c.lows) | x
}

// notWild marks the lanes that hold no wildcard.
func (c comparer) notWild(word uint64) uint64 { return c.differ(word, c.wildcards) | c.tame }

// mismatches marks the lanes in which the text is neither the symbol nor the wildcard.
func (c comparer) mismatches(text, symbols uint64) uint64 {
	return c.differ(text, symbols) & c.notWild(text)
}

// firstLane returns the lowest lane with a bit set.
func firstLane[S Symbol](word uint64) int {
	return bits.TrailingZeros64(word) / (8 * int(unsafe.Sizeof(S(0))))
}

// gather moves the top bit of lane i, which must be its only one, to bit i.
func gather[S Symbol](word uint64) uint64 {
	if unsafe.Sizeof(S(0)) == 1 {
		return word * 0x0002040810204081 >> 56
	}
	return word>>31&1 | word>>62
}
