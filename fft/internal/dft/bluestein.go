package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

// A chirp turns a transform of any length into a convolution, by writing 2jk as
// j² + k² - (k-j)². It takes the first so many terms to the first so many results.
type chirp[F floats.Real] struct {
	k    *backend.FloatKernels[F]
	ring fftsched.CellRing[F]
	// factors[j] is exp(-πi·j²/n), and spectrum that of their conjugates.
	factors  []number[F]
	spectrum []F
}

func (p *planner[F]) chirpFactors(n int) []number[F] {
	factors, circle := p.table(n), fftsched.NewCircle(2*n)
	for j := range int64(n) {
		factors = append(factors, backend.Round[F](circle.At(int(j*j%int64(2*n)))))
	}
	return factors
}

func (p *planner[F]) newChirp(factors []number[F], terms, results int) chirp[F] {
	taps := make([]number[F], terms+results-1)
	for i := range taps {
		taps[i] = factors[max(i-terms+1, terms-1-i)].Conj()
	}
	ring := fftsched.NewCellRing(p.cells, intmath.CeilDiv(len(taps), p.cells.Lanes), 2)
	c := chirp[F]{p.cells, ring, factors, floats.Reals(p.table(ring.Numbers())[:ring.Numbers()])}
	ring.Prepare(c.spectrum, floats.Reals(taps), 1)
	p.bytes += sizeOf[F](2 * ring.Numbers() / p.cells.Lanes) // the twiddles of the ring
	return c
}

// convolve takes terms that have been multiplied by the factors, and gives results
// that still have to be. finish does that too.
func (c *chirp[F]) convolve(results, terms []number[F], limit int) {
	c.ring.Apply(floats.Reals(results), len(terms)-1, floats.Reals(terms), c.spectrum, limit)
}

func (c *chirp[F]) finish(results, terms []number[F], limit int) {
	c.convolve(results, terms, limit)
	floats.MulNumbers(c.k, results, results, c.factors, limit)
}

// A bluestein reads a line as rows whose length is its rough part, so that only
// those pay for a convolution. It transforms the columns, twiddles, transforms
// the rows and transposes.
type bluestein[F floats.Real] struct {
	chirp[F]
	widths widths[F]
	rows   int
	// down is nil for one row. twiddles includes the factors of the chirp.
	down     axis[F]
	twiddles []number[F]
	scale    F
}

func (p *planner[F]) newBluestein(n int, scale float64) *bluestein[F] {
	rough := roughPart(n)
	b := &bluestein[F]{chirp: p.newChirp(p.chirpFactors(rough), rough, rough), widths: p.widths, rows: n / rough, scale: F(scale)}
	if b.twiddles = b.factors; b.rows > 1 {
		circle := fftsched.NewCircle(2 * n)
		b.down, b.twiddles = p.newAxis(b.rows, rough, 1), p.table(n)
		for row := range int64(b.rows) {
			for j := range int64(rough) {
				b.twiddles = append(b.twiddles, backend.Round[F](circle.At(int((2*row+int64(b.rows)*j)*j%int64(2*n)))))
			}
		}
	}
	return b
}

func (b *bluestein[F]) transform(dst, src []number[F], lines int, r request) {
	n := len(b.twiddles)
	for line := range lines {
		a := dst[line*n:][:n]
		b.forward(a, src[line*n:][:n], r.limit)
		if r.direction == backend.Inverse {
			a[0] = a[0].Scale(b.scale)
			for i, j := 1, n-1; i <= j; i, j = i+1, j-1 {
				a[i], a[j] = a[j].Scale(b.scale), a[i].Scale(b.scale)
			}
		}
	}
}

func (b *bluestein[F]) forward(dst, src []number[F], limit int) {
	if b.rows == 1 {
		chirpRows[F]{b, dst, src, limit}.Do(0)
		return
	}
	rough := len(b.factors)
	matrix, loan := floats.Borrow[F](len(src))
	b.down.transform(matrix, src, 1, request{backend.Forward, limit})
	goroutines, within := fftsched.Divide(limit, b.rows, 2*rough)
	fftsched.Run(goroutines, b.rows, chirpRows[F]{b, matrix, matrix, within})
	b.widths.transpose(dst, matrix, b.rows, rough, b.rows, rough)
	loan.Release()
}

type chirpRows[F floats.Real] struct {
	*bluestein[F]
	dst, src []number[F]
	limit    int
}

// Do twiddles and transforms one row.
func (t chirpRows[F]) Do(row int) {
	start := row * len(t.factors)
	a := t.dst[start:][:len(t.factors)]
	floats.MulNumbers(t.k, a, t.src[start:], t.twiddles[start:], t.limit)
	t.finish(a, a, t.limit)
}
