package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
)

// newRealColumns returns a halved axis of n rows that is not the innermost. It copies
// columns into lines and back.
func (p *planner[F]) newRealColumns(line realAxis[F], n, inner int) realAxis[F] {
	const most = 96 // terms, below which transposing a matrix is mostly calls
	if n*inner > most {
		return &realColumns[F]{line, p.widths, n, newStrips[F](n, inner)}
	}
	return &smallMatrices[F]{line, inner, transposedPlaces(n, inner), transposedPlaces(n/2+1, inner)}
}

// realColumns takes a strip at a time.
type realColumns[F floats.Real] struct {
	line   realAxis[F]
	widths widths[F]
	n      int
	strips strips
}

func (x *realColumns[F]) transformReals(reals []F, spectra []number[F], matrices int, r request) {
	size := 2 * (x.n/2 + 1) * x.strips.widest()
	goroutines, within := fftsched.Divide(r.limit, matrices*x.strips.count, size/2)
	shareOut(goroutines, matrices*x.strips.count, size, realStrips[F]{x, reals, spectra, request{r.direction, within}})
}

type realStrips[F floats.Real] struct {
	*realColumns[F]
	reals   []F
	spectra []number[F]
	r       request
}

func (t realStrips[F]) do(task int, room []number[F]) {
	n, kept, inner, matrix := t.n, t.n/2+1, t.strips.columns, task/t.strips.count
	column, width := t.strips.at(task % t.strips.count)
	reals, spectra, lines := t.reals[matrix*n*inner+column:], t.spectra[matrix*kept*inner+column:], floats.Reals(room[kept*width:])
	if t.r.direction == backend.Forward {
		transposeReals(lines, reals, n, inner, n, width)
		t.line.transformReals(lines, room, width, t.r)
		t.widths.transpose(spectra, room, inner, kept, width, kept)
		return
	}
	t.widths.transpose(room, spectra, kept, inner, kept, width)
	t.line.transformReals(lines, room, width, t.r)
	transposeReals(reals, lines, inner, n, width, n)
}

// transposeReals turns the rows of src into the columns of dst. It goes along the
// longer side, a cached run at a time.
func transposeReals[F floats.Real](dst, src []F, dstRow, srcRow, rows, columns int) {
	const run = 64
	for top := 0; top < rows && columns < rows; top += run {
		for c := range columns {
			out, at := dst[c*dstRow+top:][:min(run, rows-top)], top*srcRow+c
			for r := range out {
				out[r], at = src[at], at+srcRow
			}
		}
	}
	for left := 0; left < columns && columns >= rows; left += run {
		for r := range rows {
			at := left*dstRow + r
			for _, x := range src[r*srcRow+left:][:min(run, columns-left)] {
				dst[at], at = x, at+dstRow
			}
		}
	}
}

// smallMatrices takes the columns of all its matrices as one batch of lines.
type smallMatrices[F floats.Real] struct {
	line    realAxis[F]
	columns int
	// These say where each term of a matrix, and of its spectrum, lies among its lines.
	reals, spectrum []uint8
}

func transposedPlaces(rows, columns int) []uint8 {
	places := make([]uint8, rows*columns)
	for i := range places {
		places[i] = uint8(i%columns*rows + i/columns)
	}
	return places
}

func (x *smallMatrices[F]) transformReals(reals []F, spectra []number[F], matrices int, r request) {
	reals, spectra = reals[:matrices*len(x.reals)], spectra[:matrices*len(x.spectrum)]
	room, loan := floats.Borrow[F](2 * len(spectra))
	lines := floats.Reals(room[len(spectra):])
	if r.direction == backend.Forward {
		scatter(lines, reals, x.reals)
		x.line.transformReals(lines, room, matrices*x.columns, r)
		gather(spectra, room, x.spectrum)
	} else {
		scatter(room, spectra, x.spectrum)
		x.line.transformReals(lines, room, matrices*x.columns, r)
		gather(reals, lines, x.reals)
	}
	loan.Release()
}

// scatter moves the terms of each block of src to their places in that of dst.
func scatter[E any](dst, src []E, places []uint8) {
	for start := 0; start < len(src); start += len(places) {
		for i, x := range src[start:][:len(places)] {
			dst[start+int(places[i])] = x
		}
	}
}

// gather undoes scatter.
func gather[E any](dst, src []E, places []uint8) {
	for start := 0; start < len(dst); start += len(places) {
		block := dst[start:][:len(places)]
		for i, place := range places {
			block[i] = src[start+int(place)]
		}
	}
}
