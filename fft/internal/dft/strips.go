package dft

import "github.com/butterfly/butterfly/internal/floats"

// strips divides the columns of a matrix. The last strip takes the remainder, so
// none is narrow unless the matrix is.
type strips struct{ columns, width, count int }

// stripBytes is how large a strip may be for two to fit the first-level cache.
const stripBytes = 1 << 14

// newStrips makes strips whose rows are long enough for wherever the matrix lies:
// the further away, the longer a run must be to pay for finding it.
func newStrips[F floats.Real](rows, columns int) strips {
	const second, third, largest = 1 << 18, 1 << 23, 1 << 21 // bytes of matrices in those caches, and of a strip
	run := 2 * cacheLine
	switch terms := rows * columns; {
	case terms > third/sizeOf[F](1):
		run = 16 * cacheLine
	case terms > second/sizeOf[F](1):
		run = 8 * cacheLine
	}
	for run > 2*cacheLine && run > largest/rows {
		run /= 2
	}
	return stripsOfRuns[F](rows, columns, run)
}

// stripsOfRuns makes strips of one run of bytes, or of as many as fit stripBytes.
func stripsOfRuns[F floats.Real](rows, columns, run int) strips {
	width := max(stripBytes/rows&^(run-1), run) / sizeOf[F](1)
	return strips{columns, width, max(columns/width, 1)}
}

// oneStrip takes all the columns at once.
func oneStrip(columns int) strips { return strips{columns, columns, 1} }

// at returns the first column of a strip, and its width.
func (s strips) at(strip int) (column, width int) {
	if column = strip * s.width; strip == s.count-1 {
		return column, s.columns - column
	}
	return column, s.width
}

func (s strips) widest() int { return s.columns - (s.count-1)*s.width }

// inPlace returns a whole matrix that is divided so.
func (s strips) inPlace(rows int) matrix { return matrix{rows, s, s.columns, s.columns, false} }
