package dft

import (
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/workers"
)

// A request says how to run a transform.
type request struct {
	direction direction
	// limit is the most goroutines to use; 0 means GOMAXPROCS.
	limit int
}

// An axis transforms down the columns of matrices of one shape that follow each
// other. With one column, a matrix is a line.
type axis[F floats.Real] interface {
	// transform allows dst to be src. Goroutines share only a single matrix.
	transform(dst, src []number[F], matrices int, r request)
}

// longestColumns bounds the bytes of a column that passes take, beyond which even
// a narrow strip would leave the second-level cache.
const longestColumns = 1 << 16

// newAxis returns the axis of n > 1 rows and inner columns.
func (p *planner[F]) newAxis(n, inner int, scale float64) axis[F] {
	if inner == 1 {
		return p.newLine(n, scale)
	}
	if m := newStrips[F](n, inner).inPlace(n); fitsPasses(n) && n <= longestColumns/sizeOf[F](1) {
		if p.cheapest(m).cost/float64(m.strips.widest()) < p.bluesteinCost(n)+transposesCost*float64(n) {
			return p.newColumns(m, scale)
		}
	}
	return &lineAxis[F]{p.newLine(n, scale), p.widths, n, newStrips[F](n, inner)}
}

// A lineAxis copies each strip into lines and back.
type lineAxis[F floats.Real] struct {
	line   axis[F]
	widths widths[F]
	n      int
	strips strips
}

func (x *lineAxis[F]) transform(dst, src []number[F], matrices int, r request) {
	size := x.n * x.strips.widest()
	goroutines, within := fftsched.Divide(r.limit, matrices*x.strips.count, size)
	shareOut(goroutines, matrices*x.strips.count, size, lineTasks[F]{x, dst, src, request{r.direction, within}})
}

type lineTasks[F floats.Real] struct {
	*lineAxis[F]
	dst, src []number[F]
	r        request
}

func (t lineTasks[F]) do(task int, lines []number[F]) {
	inner := t.strips.columns
	column, width := t.strips.at(task % t.strips.count)
	start := task/t.strips.count*t.n*inner + column
	t.widths.transpose(lines, t.src[start:], t.n, inner, t.n, width)
	t.line.transform(lines, lines, width, t.r)
	t.widths.transpose(t.dst[start:], lines, inner, t.n, width, t.n)
}

// roomTasks is numbered pieces of work that need scratch.
type roomTasks[F floats.Real] interface {
	do(task int, room []number[F])
}

// shareOut runs the tasks, each with so many numbers for room. Goroutines take
// them in ranges, so that one does not prefetch what another is about to write.
func shareOut[F floats.Real, T roomTasks[F]](goroutines, tasks, room int, t T) {
	if goroutines > 1 {
		shareRanges(goroutines, tasks, room, t)
	} else {
		runRange(0, tasks, room, t)
	}
}

// shareRanges has the closure, so that only this path allocates.
func shareRanges[F floats.Real, T roomTasks[F]](goroutines, tasks, room int, t T) {
	workers.Ranges(goroutines, tasks, 1, func(lo, hi int) { runRange(lo, hi, room, t) })
}

func runRange[F floats.Real, T roomTasks[F]](lo, hi, size int, t T) {
	room, loan := floats.Borrow[F](size)
	for task := lo; task < hi; task++ {
		t.do(task, room)
	}
	loan.Release()
}
