// Package numprint writes one number to a line, in a form that numfile reads back.
package numprint

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/butterfly/butterfly/bigmul"
)

// longestLine bounds the bytes that writing one value touches.
const longestLine = 32

// Integers writes one value to a line. It buffers, and stops at w's first
// error, which it returns as it is.
func Integers[T int64 | uint32 | uint64](w io.Writer, values []T) error {
	return writeBlocks(w, values, func(block []byte, values []T) int {
		end := 0
		for _, x := range values {
			var sign uint64
			if x < 0 {
				sign = 1
			}
			block[end] = '-' // the digits overwrite it if there is no sign
			end += int(sign)
			end += putLine((*[longestLine]byte)(block[end:]), uint64(x)^-sign+sign)
		}
		return end
	})
}

// Floats is [Integers] for floats. Each has the fewest digits that read
// back exactly, and an exponent only below 1e-6 and from 1e21 on.
func Floats(w io.Writer, values []float64) error {
	return writeBlocks(w, values, func(block []byte, values []float64) int {
		block = block[:0]
		for _, x := range values {
			format := byte('f')
			if size := math.Abs(x); size != 0 && size < 1e-6 || size >= 1e21 {
				format = 'e'
			}
			block = append(strconv.AppendFloat(block, x, format, -1, 64), '\n')
		}
		return len(block)
	})
}

// BigInts is [Integers] for integers of any length.
func BigInts(w io.Writer, values []*big.Int) error {
	buffered := bufio.NewWriterSize(w, 1<<16)
	for _, x := range values {
		if _, err := buffered.WriteString(bigmul.Text(x, 10) + "\n"); err != nil {
			return err
		}
	}
	return buffered.Flush()
}

// writeBlocks has format fill a block with some of the values, and return its length.
func writeBlocks[T int64 | uint32 | uint64 | float64](w io.Writer, values []T, format func(block []byte, values []T) int) error {
	const valuesPerBlock = 2048
	block := make([]byte, (min(len(values), valuesPerBlock)+1)*longestLine)
	for len(values) > 0 {
		n := min(len(values), valuesPerBlock)
		if _, err := w.Write(block[:format(block, values[:n])]); err != nil {
			return err
		}
		values = values[n:]
	}
	return nil
}

// putLine writes x and a line end, and returns their length.
func putLine(line *[longestLine]byte, x uint64) int {
	const zeros = '0' * 0x0101010101010101
	head, groups := x, 0
	switch {
	case x >= 1e16:
		head, groups = x/1e16, 2
	case x >= 1e8:
		head, groups = x/1e8, 1
	}
	digits := eightDigits(head)
	padding := bits.TrailingZeros64(digits|1<<56) / 8
	binary.LittleEndian.PutUint64(line[:], (digits|zeros)>>(8*padding&63))
	end := 8 - padding
	if groups == 2 {
		binary.LittleEndian.PutUint64(line[end:], eightDigits(x/1e8%1e8)|zeros)
		end += 8
	}
	if groups >= 1 {
		binary.LittleEndian.PutUint64(line[end:], eightDigits(x%1e8)|zeros)
		end += 8
	}
	line[end] = '\n'
	return end + 1
}

// eightDigits spreads the digits of x < 10^8 over 8 bytes, the first one lowest.
// Each step halves every lane, dividing by multiplying with a reciprocal.
func eightDigits(x uint64) uint64 {
	x = x/1e4 | x%1e4<<32
	high := x * 10486 >> 20 & 0x0000007f0000007f
	x = high | (x-100*high)<<16
	high = x * 103 >> 10 & 0x000f000f000f000f
	return high | (x-10*high)<<8
}
