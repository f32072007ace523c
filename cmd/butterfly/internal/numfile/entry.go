package numfile

import "math"

// An entry is what a File keeps of one number: a small integer's value, or else
// the length of its text, to be parsed again. Fresh memory costs more than parsing
// does, so it has only 8 bytes.
type entry struct {
	where   uint32 // offset<<1, plus 1 unless it is a small integer
	payload uint32 // the value as an int32, or length<<1, plus 1 for a decimal
}

func newEntry(n number, offset, length int) entry {
	if n.form&^negative == 0 && n.mantissa-uint64(n.form) < math.MaxInt32 { // -0 is not small
		sign := uint32(n.form)
		return entry{uint32(offset) << 1, uint32(n.mantissa) ^ -sign + sign}
	}
	return entry{uint32(offset)<<1 | 1, uint32(length)<<1 | uint32(n.form/decimal&1)}
}

func (e entry) offset() int { return int(e.where >> 1) }

func (e entry) small() (value int64, ok bool) { return int64(int32(e.payload)), e.where&1 == 0 }

func (e entry) isDecimal() bool { return e.where&e.payload&1 != 0 }

// textOf returns the text of an entry that is not a small integer.
func (f *File) textOf(e entry) string { return f.text[e.offset():][:e.payload>>1] }

// numberOf returns the number of an entry that is not a small integer.
func (f *File) numberOf(e entry) number {
	n, _ := f.opts.parse(f.textOf(e))
	return n
}
