package numfile

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// sniffSize is how much of the input tells text from binary data.
const sniffSize = 4096

func isBinary(data []byte) bool {
	data = data[:min(len(data), sniffSize)]
	if order := utf16Order(data); order != nil {
		data = fromUTF16(data, order)
	}
	return bytes.IndexByte(data, 0) >= 0
}

// utf16Order returns the byte order if data starts with a UTF-16 byte-order mark
// or with an ASCII character in UTF-16, and nil otherwise.
func utf16Order(data []byte) binary.ByteOrder {
	if len(data) >= 2 {
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			if first := order.Uint16(data); first == '\ufeff' || first < utf8.RuneSelf {
				return order
			}
		}
	}
	return nil
}

func fromUTF16(data []byte, order binary.ByteOrder) []byte {
	text := make([]byte, 0, len(data)/2+utf8.UTFMax)
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) && len(data) >= 4 {
			if r = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); r != utf8.RuneError {
				data = data[2:]
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return text
}

// unifyLineEnds turns CR LF and a lone CR into LF, in place.
func unifyLineEnds(data []byte) []byte {
	from := bytes.IndexByte(data, '\r')
	if from < 0 {
		return data
	}
	to := from
	for from < len(data) {
		// Here data[from] is a CR.
		if from++; from < len(data) && data[from] == '\n' {
			from++
		}
		data[to] = '\n'
		to++
		n := bytes.IndexByte(data[from:], '\r')
		if n < 0 {
			n = len(data) - from
		}
		to += copy(data[to:], data[from:from+n])
		from += n
	}
	return data[:to]
}

func isASCII(s string) bool {
	var all uint64
	for ; len(s) >= 8; s = s[8:] {
		all |= load8(s)
	}
	for i := range len(s) {
		all |= uint64(s[i])
	}
	return all&(0x80*eachByte) == 0
}

// noBreakSpaces are the spaces that typesetters put between groups of digits.
const noBreakSpaces = "\u00a0\u2007\u2009\u202f"

// plainPunctuation undoes what word processors and input methods do to numbers.
func plainPunctuation() *strings.Replacer {
	pairs := []string{
		"\n\ufeff", "\n", // where files were joined
		"\u2028", "\n", "\u3000", " ",
		"−", "-", "–", "-", "…", "...", "∞", "Inf", "、", ",",
		"“", `"`, "”", `"`, "‘", "'", "’", "'",
	}
	for _, space := range noBreakSpaces {
		pairs = append(pairs, string(space), " ")
	}
	for _, c := range "0123456789+-.,;()[]" {
		const toFullWidth = '０' - '0'
		pairs = append(pairs, string(c+toFullWidth), string(c))
	}
	return strings.NewReplacer(pairs...)
}
