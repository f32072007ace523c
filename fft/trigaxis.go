package fft

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/scratch"
)

// A trigAxis sees an array as matrices of n rows and inner columns, and
// transforms their columns. It works on a tile at a time, which fits the cache.
type trigAxis struct {
	wave
	inner   int
	kernels trigKernels
	limit   int
	// A short axis multiplies by the weights for each direction, which have a row
	// for each output if byRows, and for each input if not. A long one has a line.
	weights [backend.Directions][]float64
	byRows  bool
	line    *trigLine
}

// trigTile is how many terms a tile has, unless its lines are too long for that.
const trigTile = 2048

// longestMatrix returns the length up to which n² vector operations beat a
// Fourier transform with its passes before and after.
func longestMatrix(lanes int) int { return 8 * lanes }

func (x *trigAxis) prepare(s *options.Settings) (err error) {
	x.kernels, x.limit = trigDomain.On(s.Backend), s.Workers
	lanes := x.kernels[0].Lanes
	if x.n > longestMatrix(lanes) {
		// Goroutines either share each line, or take whole ones.
		const sharedLine = 1 << 18
		within := 1
		if x.n >= sharedLine {
			within, x.limit = s.Workers, 1
		}
		x.line, err = newTrigLine(x.wave, s, within)
		return err
	}
	x.byRows = x.inner > 1 && x.inner >= min(x.n, lanes)
	circle, inputStep, outputStep := fftsched.NewCircle(4*x.period()), x.n, 1
	if x.byRows {
		inputStep, outputStep = 1, x.n
	}
	for d := range backend.Directions {
		x.weights[d] = scratch.Own[float64](x.n * x.n).Data
		x.scaled(d, s).fill(x.weights[d], inputStep, outputStep, &circle)
	}
	return nil
}

func (x *trigAxis) transform(a []float64, d backend.Direction) {
	if len(a) <= max(trigTile, x.n) {
		x.transformTile(a, d)
		return
	}
	t, goroutines := trigTiles{x, a, d, max(trigTile/x.n, 1)}, fftsched.Goroutines(x.limit, len(a))
	if x.inner == 1 {
		fftsched.Run(goroutines, intmath.CeilDiv(len(a)/x.n, t.lines), lineTiles(t))
		return
	}
	const cacheLine = 8
	t.lines = max(t.lines&^(4*cacheLine-1), 2*cacheLine)
	fftsched.Run(goroutines, len(a)/(x.n*x.inner)*t.perMatrix(), t)
}

// transformTile works on an array that is one tile or one line.
func (x *trigAxis) transformTile(a []float64, d backend.Direction) {
	if x.inner == 1 {
		x.transformLines(a, d)
		return
	}
	for lo := 0; lo < len(a); lo += x.n * x.inner {
		x.transformColumns(a[lo:], x.inner, d)
	}
}

// transformLines works on contiguous lines, at most a tile of them.
func (x *trigAxis) transformLines(a []float64, d backend.Direction) {
	if x.line != nil {
		for line := range slices.Chunk(a, x.n) {
			x.line.transform(line, d)
		}
		return
	}
	if k := x.kernels.upTo(x.n); x.n&(x.n-1) == 0 && x.n <= 4*k.Lanes {
		k.Multiply(a, a, x.weights[d], len(a)/x.n, x.n, x.n, x.n, x.n)
		return
	}
	lines := scratch.Clone(a)
	x.kernels.multiply(a, lines.Data, x.weights[d], len(a)/x.n, x.n, x.n, x.n)
	lines.Release()
}

// transformColumns works on so many columns, from the one that starts a.
func (x *trigAxis) transformColumns(a []float64, width int, d backend.Direction) {
	room := scratch.Get[float64](width * x.n)
	if x.byRows {
		copyRows(room.Data, a, width, x.inner)
		x.kernels.multiply(a, x.weights[d], room.Data, x.n, x.n, width, x.inner)
	} else {
		x.kernels.transpose(room.Data, a, x.n, width, x.n, x.inner)
		x.transformLines(room.Data, d)
		x.kernels.transpose(a, room.Data, width, x.n, x.inner, x.n)
	}
	room.Release()
}

// trigTiles divides an array into tiles of so many lines.
type trigTiles struct {
	*trigAxis
	a         []float64
	direction backend.Direction
	lines     int
}

type lineTiles trigTiles

// Do transforms a tile of contiguous lines.
func (t lineTiles) Do(tile int) {
	size := t.lines * t.n
	t.transformLines(t.a[tile*size:min((tile+1)*size, len(t.a))], t.direction)
}

// perMatrix returns how many tiles a matrix has. The last takes the remainder.
func (t trigTiles) perMatrix() int { return max(t.inner/t.lines, 1) }

// Do transforms a tile of columns.
func (t trigTiles) Do(tile int) {
	count, width := t.perMatrix(), t.lines
	column := tile % count * width
	if tile%count == count-1 {
		width = t.inner - column
	}
	t.transformColumns(t.a[tile/count*t.n*t.inner+column:], width, t.direction)
}

// copyRows fills dst with the first terms of rows that lie a stride apart.
func copyRows(dst, src []float64, width, stride int) {
	if width == stride {
		copy(dst, src)
		return
	}
	for row := range len(dst) / width {
		copy(dst[row*width:][:width], src[row*stride:])
	}
}
