package fft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/scratch"
)

// A request says how to run a transform.
type request struct {
	direction backend.Direction
	scale     float64
	// limit is the most goroutines to use; 0 means GOMAXPROCS.
	limit int
}

// A line is the transform of contiguous complex terms, in one dimension.
type line interface {
	// transform allows dst and src to be the same slice.
	transform(dst, src []complex128, r request)
}

func newLine(set *backend.Set, n int) line {
	if !fftsched.Smooth(n) {
		return newBluestein(floats.Widest(set), n)
	}
	for _, k := range floats.Widths.On(set) {
		if rows := chooseRows(k, n); rows > 0 && (k.Lanes > 1 && n >= shortestVector || n > longestScalar) {
			f := newFourStep(k, rows, n/rows)
			if f.isSmall() {
				return smallFourStep{f}
			}
			return f
		}
	}
	return scalarLine{fftsched.NewColumns(floats.Select(set, 1), n)}
}

const (
	// shortestVector is where vectors make up for the steps of a fourStep.
	shortestVector = 16
	// longestScalar bounds a scalarLine, which cannot use goroutines.
	longestScalar = 1 << 17
)

// A scalarLine is a matrix of one column, for lengths that vectors cannot serve.
type scalarLine struct{ *fftsched.Columns }

func (l scalarLine) transform(dst, src []complex128, r request) {
	stack := scratch.Clone(src)
	l.Export(&fftsched.Strip{Data: dst, Stride: 1, Width: 1}, stack.Data, r.direction, r.scale)
	stack.Release()
}
