package poly

import (
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/montgomery"
)

// A pair is a vector of two polynomials.
type pair[T montgomery.Word] [2][]T

// newPair borrows two of n terms, which is also their capacity.
func newPair[T montgomery.Word](n int) (pair[T], scratch.Buffer[T]) {
	b := scratch.Get[T](2 * n)
	return pair[T]{b.Data[:n:n], b.Data[n : 2*n : 2*n]}, b
}

// A matrix is two rows of two polynomials, all of one length.
type matrix[T montgomery.Word] struct {
	at     [2][2]operand[T]
	buffer scratch.Buffer[T]
}

// A view is a matrix or its transpose.
type view[T montgomery.Word] [2][2]*operand[T]

func newMatrix[T montgomery.Word](n int) matrix[T] {
	m := matrix[T]{buffer: scratch.Get[T](4 * n)}
	for i := range 4 {
		m.at[i/2][i%2].terms = m.buffer.Data[i*n:][:n]
	}
	return m
}

func (m *matrix[T]) length() int { return len(m.at[0][0].terms) }

func (m *matrix[T]) row(i int) pair[T] { return pair[T]{m.at[i][0].terms, m.at[i][1].terms} }

func (m *matrix[T]) rows() view[T] {
	return view[T]{{&m.at[0][0], &m.at[0][1]}, {&m.at[1][0], &m.at[1][1]}}
}

func (m *matrix[T]) columns() view[T] {
	return view[T]{{&m.at[0][0], &m.at[1][0]}, {&m.at[0][1], &m.at[1][1]}}
}

// trim drops the highest terms that are 0 throughout a new matrix, which is not 0.
func (m *matrix[T]) trim() {
	n := m.length()
	for m.at[0][0].terms[n-1]|m.at[0][1].terms[n-1]|m.at[1][0].terms[n-1]|m.at[1][1].terms[n-1] == 0 {
		n--
	}
	for i := range 4 {
		m.at[i/2][i%2].terms = m.at[i/2][i%2].terms[:n]
	}
}

func (m *matrix[T]) release() {
	for i := range 4 {
		m.at[i/2][i%2].release()
	}
	m.buffer.Release()
}

// apply sets the two of dst, of one length, to the terms of m·v from a first one.
//
// Each sum takes one inverse transform. A long v goes through in blocks, so the
// spectra that m keeps from that also suit its product with another matrix.
func (r *Ring[T]) apply(dst pair[T], from int, m view[T], v pair[T]) {
	lenM, lenV := len(m[0][0].terms), max(len(v[0]), len(v[1]))
	size := max(intmath.CeilPow2(lenM+min(lenM, lenV)-1), product.MinDomain)
	for lo, n := 0, 0; lo < len(dst[0]); lo += n {
		start := max(from+lo-lenM+1, 0)
		w := window.Window{LenA: lenM, From: from + lo - start, N: len(dst[0]) - lo}
		if w.LenB = min(lenV-start, w.From+w.N); w.Cycle() > size {
			w.N = min(w.N, size-lenM+1)
			w.LenB = min(w.LenB, w.From+w.N)
		}
		n = w.N
		block := pair[T]{dst[0][lo:][:n], dst[1][lo:][:n]}
		piece := pair[T]{head(tail(v[0], start), w.From+n), head(tail(v[1], start), w.From+n)}
		if w.N = min(n, w.Total()-w.From); w.N <= 0 || w.LenB <= 0 || isLopsided(w) || r.prefersSchoolbook(w, size, 1) {
			r.applyByWindows(block, w.From, m, piece)
		} else {
			r.applyBySpectra(block, w.From, m, piece, r.domain(size))
		}
	}
}

func (r *Ring[T]) applyByWindows(dst pair[T], from int, m view[T], v pair[T]) {
	second := scratch.Get[T](len(dst[0]))
	for i, row := range m {
		r.window(dst[i], from, row[0].terms, v[0])
		r.window(second.Data, from, row[1].terms, v[1])
		r.ops.Add(dst[i], dst[i], second.Data)
	}
	second.Release()
}

func (r *Ring[T]) applyBySpectra(dst pair[T], from int, m view[T], v pair[T], d product.Domain[T]) {
	spectra := [2]product.Spectrum[T]{d.Forward(v[0]), d.Forward(v[1])}
	for i, row := range m {
		var sum product.Sum[T]
		for j, entry := range row {
			entry.transform(d)
			d.AddProduct(&sum, entry.spectrum, spectra[j])
		}
		d.Inverse(dst[i], from, &sum)
	}
	spectra[0].Release()
	spectra[1].Release()
}
