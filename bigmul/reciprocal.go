package bigmul

import (
	"math/big"

	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/scratch"
)

// The words of a divisor, whose top bit is set, stand for a fraction D in [1/2, 1).
// Its reciprocal of precision k has k+1 words, and falls short of B^k/D by about
// shortfall: by more than 0 and less than twice that. So no error is ever negative.
const shortfall = 16

// directPrecision is the highest that math/big finds sooner than Newton's method.
const directPrecision = 24

// invert sets v to the reciprocal of d.
func (e engine) invert(v, d []big.Word) {
	k := len(v) - 1
	if k > directPrecision {
		h := k/2 + 1
		e.invert(v[k-h:], d)
		e.refine(v, d, h)
		return
	}
	d = d[max(len(d)-len(v), 0):]
	n := len(v) + len(d)
	buffer := scratch.Get[big.Word](3 * (n + 1))
	power := buffer.Data[:n]
	clear(power)
	power[n-1] = 1
	var x, y, q, r big.Int
	q.SetBits(buffer.Data[n:n:2*n+1]).QuoRem(x.SetBits(power), y.SetBits(d), r.SetBits(buffer.Data[2*n+1:2*n+1]))
	nat.Fill(v, q.Bits())
	nat.SubWord(v, shortfall)
	buffer.Release()
}

// refine takes the reciprocal u of precision h, at the top of v, to a precision
// below 2h, by one step of Newton's: U + U·(1 - U·D). The spectrum of u serves both
// products, and the first is wrapped, as its upper half is known.
func (e engine) refine(v, d []big.Word, h int) {
	k := len(v) - 1
	d = d[max(len(d)-len(v), 0):]
	buffer := scratch.Get[big.Word](len(d) + 1 + k - h + 1)
	residual, correction := buffer.Data[:len(d)+1], buffer.Data[len(d)+1:]
	dropped := max(len(d)+h-k-1, 0) // these words of the residual change v by less than 2/B

	u := e.Prepare(v[k-h:], len(residual), nat.WrapSize(k+2), 2)
	e.SubProduct(residual, one.Bits(), h+len(d), d, &u)
	e.Window(correction, 2*h+len(d)-k-dropped, residual[dropped:], &u)
	u.Release()

	clear(v[:k-h])
	nat.Add(v, correction)
	nat.SubWord(v, shortfall)
	buffer.Release()
}

var one = big.NewInt(1)
