package bigmul

import (
	"encoding/binary"
	"math/big"
	"slices"
	"strings"

	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// SetString sets z to the value of s and returns z and true, as z.SetString(s, base)
// does. If s is no number it returns nil and false, and z is undefined.
//
// The base is 0 or from 2 to 62, and it panics on any other. With 0, a prefix 0b,
// 0o, 0 or 0x selects the base, and underscores may separate the digits.
//
// Time is O(n log² n) for n digits. A text that is refused takes O(n).
func SetString(z *big.Int, s string, base int) (*big.Int, bool) {
	if len(s) < shortText {
		return z.SetString(s, base)
	}
	return standard.setString(z, s, base)
}

// shortText is the length from which setString is faster than math/big on every
// back end, since it reads whole words of digits.
const shortText = 36

func (e engine) setString(z *big.Int, s string, base int) (*big.Int, bool) {
	if base < 0 || base == 1 || base > big.MaxBase {
		return z.SetString(s, base)
	}
	digits, negative := strings.CutPrefix(s, "-")
	if !negative {
		digits = strings.TrimPrefix(s, "+")
	}
	actual, prefix := base, 0
	if base == 0 {
		actual, prefix = baseOf(digits)
	}
	if actual == 2 || actual == 4 || actual == 16 { // math/big packs these into words
		return z.SetString(s, base)
	}
	digits, ok := checkDigits(digits, prefix, actual, base == 0)
	if !ok {
		return nil, false
	}
	digits = strings.TrimLeft(digits, "0")

	r := e.newRadix(actual, len(digits))
	words := nat.Storage(z, r.room(digits), nil, nil)
	e.forTree(len(words)).read(r, words, digits)
	r.release()
	return nat.SetSigned(z, words, negative), true
}

// baseOf returns the base that a literal names, and how many bytes are no part of
// its digits.
func baseOf(literal string) (base, prefix int) {
	if len(literal) < 2 || literal[0] != '0' {
		return 10, 0
	}
	switch literal[1] {
	case 'b', 'B':
		return 2, 2
	case 'o', 'O':
		return 8, 2
	case 'x', 'X':
		return 16, 2
	}
	return 8, 0
}

// digitValues gives each byte its value, or 255. The first table is for bases up to
// 36, in which case does not matter.
var digitValues = func() (tables [2][256]byte) {
	for c := range 256 {
		tables[0][c] = byte(strings.IndexByte(digitChars, byte(c)))
	}
	tables[1] = tables[0]
	copy(tables[0]['A':'Z'+1], tables[0]['a':])
	return tables
}()

func valuesIn(base uint) *[256]byte { return &digitValues[base/37] }

// checkDigits returns the bare digits after a prefix. If underscores are allowed,
// each must follow the prefix or a digit, and come before a digit.
func checkDigits(s string, prefix, base int, underscores bool) (digits string, ok bool) {
	values, separated := valuesIn(uint(base)), false
	for i := prefix; i < len(s); i++ {
		if values[s[i]] >= byte(base) {
			if !underscores || s[i] != '_' || i == 0 || s[i-1] == '_' || i == len(s)-1 {
				return "", false
			}
			separated = true
		}
	}
	if digits = s[prefix:]; separated {
		digits = string(slices.DeleteFunc([]byte(digits), func(c byte) bool { return c == '_' }))
	}
	return digits, digits != ""
}

// room returns the words that read needs: a product may have a leading zero.
func (r *radix) room(digits string) int { return r.words(len(digits)) + 1 }

// read sets dst to the value of the digits: the high ones times a power, plus the low.
func (e engine) read(r *radix, dst []big.Word, digits string) {
	l := r.split(len(digits))
	if l == nil {
		r.readLeaf(dst, digits)
		return
	}
	cut := len(digits) - l.digits
	parts := [2]string{digits[:cut], digits[cut:]}
	buffer := scratch.Get[big.Word](r.room(parts[0]) + r.room(parts[1]))
	values := [2][]big.Word{buffer.Data[:r.room(parts[0])], buffer.Data[r.room(parts[0]):]}
	if e.Workers > 1 {
		e.readBoth(r, values, parts)
	} else {
		e.read(r, values[0], parts[0])
		e.read(r, values[1], parts[1])
	}
	high := nat.Trim(values[0])
	end := l.zeros + l.words + len(high)
	workers.Clear(dst[:l.zeros])
	e.Window(dst[l.zeros:end], 0, high, &l.factor)
	workers.Clear(dst[end:])
	nat.Add(dst, nat.Trim(values[1]))
	buffer.Release()
}

// readBoth is apart so that only the parallel path allocates.
func (e engine) readBoth(r *radix, values [2][]big.Word, parts [2]string) {
	e.both(len(values[0]), len(values[1]), func(e engine, i int) { e.read(r, values[i], parts[i]) })
}

// readLeaf is read by one word of digits at a time.
func (r *radix) readLeaf(dst []big.Word, digits string) {
	clear(dst)
	n := 0
	for end := (len(digits)-1)%r.chunk + 1; digits != ""; digits, end = digits[end:], r.chunk {
		if dst[n] = nat.MulAddWord(dst[:n], r.chunkPower, r.readChunk(digits[:end])); dst[n] != 0 {
			n++
		}
	}
}

func (r *radix) readChunk(digits string) big.Word {
	var value uint
	for ; r.base == 10 && len(digits) >= 8; digits = digits[8:] {
		// Each step joins all the pairs of fields in a word at once.
		v := binary.LittleEndian.Uint64([]byte(digits[:8])) - eightZeros
		v = (v*10 + v>>8) & 0x00ff00ff00ff00ff
		v = (v*100 + v>>16) & 0x0000ffff0000ffff
		value = value*1e8 + uint(uint32(v*1e4+v>>32))
	}
	values := valuesIn(r.base)
	for i := range len(digits) {
		value = value*r.base + uint(values[digits[i]])
	}
	return big.Word(value)
}
