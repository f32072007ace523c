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
	// A short axis has weights to multiply whole matrices by from the left, or
	// contiguous lines from the right, or both. A long one has a line.
	left, right *weights
	line        *trigLine
}

// trigTile is how many terms a tile has, unless its lines are too long for that.
const trigTile = 2048

// Below smallMatrix terms, matrices are transformed side by side.
const smallMatrix = 64

// fewLines are multiplied by padded weights.
const fewLines = 4

// suitsMatrix reports whether n² products, so many at a time, beat a Fourier
// transform with its passes before and after.
func (w wave) suitsMatrix(lanes int) bool {
	switch n := w.period() / 2; lanes {
	case 1:
		return n <= 24
	case 2:
		return n <= 36
	default:
		return n < 64
	}
}

func (x *trigAxis) prepare(s *options.Settings, waves [backend.Directions]scaledWave) (err error) {
	x.kernels, x.limit = trigDomain.On(s.Backend), s.Workers
	lanes := x.kernels[0].Lanes
	if !x.suitsMatrix(lanes) {
		// Goroutines either share each line, or take whole ones.
		const sharedLine = 1 << 18
		within := 1
		if x.n >= sharedLine {
			within, x.limit = s.Workers, 1
		}
		x.line, err = newTrigLine(waves, s, within)
		return err
	}
	if x.n == 1 { // it scales every term alike
		x.inner = 1
	}
	// Two vectors that overlap are too few to keep a long product busy.
	ragged := x.inner < 2*lanes && x.inner != lanes && x.n >= 4*lanes
	wide := x.inner > 1 && x.inner >= min(x.n, lanes) && !ragged
	if !wide {
		x.right = weightsOf(waves, intmath.RoundUp(x.n, lanes), 1)
	}
	if wide || x.inner > 1 && x.n*x.inner < smallMatrix {
		x.left = weightsOf(waves, 1, x.n)
	}
	return nil
}

func (x *trigAxis) transform(a []float64, d backend.Direction) {
	const cacheLine = 8
	switch size := x.n * x.inner; {
	case len(a) <= trigTile || len(a) == x.n:
		x.transformMatrices(a, x.inner, d)
	case size <= trigTile || x.inner == 1:
		t := matrixTiles{x, a, d, max(trigTile/size, 1) * size}
		fftsched.Run(fftsched.Goroutines(x.limit, len(a)), intmath.CeilDiv(len(a), t.size), t)
	default:
		t := columnTiles{x, a, d, max(trigTile/x.n&^(4*cacheLine-1), 2*cacheLine)}
		fftsched.Run(fftsched.Goroutines(x.limit, len(a)), len(a)/size*t.perMatrix(), t)
	}
}

// transformMatrices works on so many columns of each matrix that starts in a.
func (x *trigAxis) transformMatrices(a []float64, width int, d backend.Direction) {
	if x.inner == 1 {
		x.transformLines(a, d)
		return
	}
	n, size := x.n, x.n*x.inner
	count := intmath.CeilDiv(len(a), size)
	room := scratch.Get[float64](count * n * width)
	switch {
	case x.left != nil && size < smallMatrix && count >= x.kernels[0].Lanes:
		x.kernels.transpose(room.Data, a, count, size, count, size)
		x.kernels.multiply(a, x.left[d], room.Data, n, n, width*count, width*count, width*count)
		copy(room.Data, a)
		x.kernels.transpose(a, room.Data, size, count, size, count)
	case x.line == nil && x.right == nil:
		copyRows(room.Data, a, width, x.inner)
		for i := range count {
			x.kernels.multiply(a[i*size:], x.left[d], room.Data[i*n*width:], n, n, width, x.inner, width)
		}
	default:
		for i := range count {
			x.kernels.transpose(room.Data[i*n*width:], a[i*size:], n, width, n, x.inner)
		}
		x.transformLines(room.Data, d)
		for i := range count {
			x.kernels.transpose(a[i*size:], room.Data[i*n*width:], width, n, x.inner, n)
		}
	}
	room.Release()
}

// transformLines works on contiguous lines, at most a tile of them.
func (x *trigAxis) transformLines(a []float64, d backend.Direction) {
	if x.line != nil {
		for line := range slices.Chunk(a, x.n) {
			x.line.transform(line, d)
		}
		return
	}
	n, lines, widest := x.n, len(a)/x.n, x.kernels[0]
	padded := len(x.right[d]) / n
	switch k := x.kernels.upTo(n); {
	case n&(n-1) == 0 && n <= 4*k.Lanes || n <= backend.ShortRow && k.Lanes == 1:
		k.Multiply(a, a, x.right[d], lines, n, n, n, padded)
	case lines <= fewLines: // each call would wait for its own sums, so one takes whole vectors
		room := scratch.Get[float64](lines * padded)
		widest.Multiply(room.Data, a, x.right[d], lines, n, padded, padded, padded)
		copyRows(a, room.Data, n, padded)
		room.Release()
	default:
		clone := scratch.Clone(a)
		x.kernels.multiply(a, clone.Data, x.right[d], lines, n, n, n, padded)
		clone.Release()
	}
}

// matrixTiles divides an array into tiles of a size, which hold whole matrices.
type matrixTiles struct {
	*trigAxis
	a         []float64
	direction backend.Direction
	size      int
}

// Do transforms one tile.
func (t matrixTiles) Do(tile int) {
	t.transformMatrices(t.a[tile*t.size:min((tile+1)*t.size, len(t.a))], t.inner, t.direction)
}

// columnTiles divides each matrix into tiles of a width. The last takes the remainder.
type columnTiles struct {
	*trigAxis
	a         []float64
	direction backend.Direction
	width     int
}

func (t columnTiles) perMatrix() int { return max(t.inner/t.width, 1) }

// Do transforms one tile.
func (t columnTiles) Do(tile int) {
	count, size := t.perMatrix(), t.n*t.inner
	column, width := tile%count*t.width, t.width
	if tile%count == count-1 {
		width = t.inner - column
	}
	t.transformMatrices(t.a[tile/count*size:][column:size], width, t.direction)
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
