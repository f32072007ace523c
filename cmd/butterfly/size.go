package main

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/numfile"
	"github.com/butterfly/butterfly/conv"
)

// maxDigits limits a result that passes 64 bits: to 500 million digits, or a
// quarter of that where int has 32 bits.
const maxDigits = 125_000_000 << (bits.UintSize/16 - 2)

// lengths returns those of the lists after padding.
func (r *request) lengths(files [2]*numfile.File) (lenA, lenB int) {
	return max(files[0].Len(), r.pad), max(files[1].Len(), r.pad)
}

func (r *request) checkLengths(files [2]*numfile.File) error {
	for i, f := range files {
		if r.pad != 0 && f.Len() > r.pad {
			return fmt.Errorf("%s has %d numbers, more than --pad %d; padding never drops any", r.inputs[i].name(), f.Len(), r.pad)
		}
	}
	if err := r.kind.lengths.check(r.lengths(files)); err != nil {
		return fmt.Errorf("--kind %s %w", r.kind, err)
	}
	return r.window.check(r.lengths(files))
}

// checkDigits refuses an exact result that could pass maxDigits, going by the
// lengths of the numbers as they are written.
func (r *request) checkDigits(files [2]*numfile.File) error {
	lenA, lenB := r.lengths(files)
	terms := lenA
	if r.kind.lengths == anyLengths {
		terms = r.window.len(lenA, lenB)
	}
	reachA, reachB := terms, terms
	if r.kind.lengths == anyLengths && r.window.boundary == boundary(conv.Zeros) {
		reachA, reachB = lenB, lenA
	}
	carries := int64(terms) * int64(len(strconv.Itoa(max(lenA, lenB))))
	digits := carries + mostDigits(files[0].Widths(), reachA, terms) + mostDigits(files[1].Widths(), reachB, terms)
	if digits > maxDigits {
		return fmt.Errorf("the exact result could have %d digits, and the limit is %d; pass --mod M, or use fewer or shorter numbers", digits, maxDigits)
	}
	return nil
}

// mostDigits bounds what one list adds to the digits of so many terms, if each of
// its numbers reaches only some. A term gets those of the widest that reaches it.
func mostDigits(widths []int32, reach, terms int) (digits int64) {
	if len(widths) > 0 && reach >= terms {
		return int64(terms) * int64(slices.Max(widths))
	}
	slices.Sort(widths)
	for _, width := range slices.Backward(widths) {
		digits += int64(min(reach, terms)) * int64(width)
		if terms -= reach; terms <= 0 {
			break
		}
	}
	return digits
}
