package fft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/radix"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// A request says how to run a transform.
type request struct {
	direction backend.Direction
	scale     float64
	// limit is the most goroutines to use; 0 means GOMAXPROCS.
	limit int
}

// goroutines returns how many to use on so many terms.
func (r request) goroutines(terms int) int { return workers.Count(r.limit, terms/radix.Share) }

// amongLines divides the goroutines for so many lines of n terms: they either
// take whole lines, or all help with each. It returns how many take lines, how
// many lines make a task, and the request for one line.
func (r request) amongLines(lines, n int) (goroutines, perTask int, each request) {
	goroutines, perTask = r.goroutines(lines*n), radix.Share/n+1
	if lines < 4*goroutines && n >= goroutines*radix.Share {
		return 1, perTask, r
	}
	r.limit = 1
	return goroutines, perTask, r
}

// A line is the transform of contiguous complex terms, in one dimension.
type line interface {
	// transform allows dst and src to be the same slice.
	transform(dst, src []complex128, r request)
}

func newLine(set *backend.Set, n int) line {
	if !radix.Smooth(n) {
		return newBluestein(set.Floats[0], n)
	}
	for _, k := range set.Floats {
		if rows := chooseRows(n, k.Lanes); rows > 0 && (k.Lanes > 1 && n >= shortestVector || n > longestScalar) {
			return newFourStep(k, rows, n/rows)
		}
	}
	return scalarLine{radix.NewColumns(backend.SelectFloats(set, 1), n)}
}

const (
	// shortestVector is where vectors make up for the steps of a fourStep.
	shortestVector = 16
	// longestScalar bounds a scalarLine, which has no regard for the cache.
	longestScalar = 1 << 14
)

// A scalarLine is a matrix of one column, for lengths that vectors cannot serve.
type scalarLine struct{ *radix.Columns }

func (l scalarLine) transform(dst, src []complex128, r request) {
	stack := scratch.Clone(src)
	l.Export(&radix.Strip{Data: dst, Stride: 1, Width: 1}, stack.Data, r.direction, r.scale)
	stack.Release()
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// strips divides the columns of a matrix into strips of whole stacks. The last
// strip takes the remainder, so no two strips share a column.
type strips struct{ columns, width, count int }

// newStrips makes strips wide enough to use whole cache lines, and wider while
// they fit the first-level cache.
func newStrips(rows, columns int) strips {
	const narrowest, widest, cached = 16, 64, 2048
	width := min(max(cached/rows&^(narrowest-1), narrowest), widest)
	return strips{columns, width, max(columns/width, 1)}
}

// at returns the first column of a strip, and its width.
func (s strips) at(strip int) (column, width int) {
	if column = strip * s.width; strip == s.count-1 {
		return column, s.columns - column
	}
	return column, s.width
}
