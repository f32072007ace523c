package fourier

import (
	"math/big"
	"sync"

	"github.com/butterfly/butterfly/gen/ir"
)

// transform writes a DFT as straight-line code. It takes each term as late as it
// can and gives each result as early, but never before it has taken all the terms.
func (b *PairBuilder) transform(n int, take func(j int) ir.Vec, give func(k int, x ir.Vec)) {
	prime := 2
	for n%prime != 0 && prime < n {
		prime++
	}
	power := prime
	for n%(power*prime) == 0 {
		power *= prime
	}
	switch {
	case n == 1:
		give(0, take(0))
	case power < n:
		b.coprime(n/power, power, take, give)
	case prime == 2:
		b.powerOfTwo(n, take, give)
	case prime == n:
		b.oddPrime(n, take, give)
	default:
		rest := n / prime
		rows := b.several(prime, rest, func(i, j int) ir.Vec { return take(prime*j + i) })
		for k := range rest {
			b.transform(prime, func(i int) ir.Vec { return b.rotate(rows[i][k], i*k, n) }, func(i int, x ir.Vec) { give(k+rest*i, x) })
		}
	}
}

// several returns so many transforms of n terms.
func (b *PairBuilder) several(count, n int, take func(i, j int) ir.Vec) [][]ir.Vec {
	rows := make([][]ir.Vec, count)
	for i := range rows {
		rows[i] = make([]ir.Vec, n)
		b.transform(n, func(j int) ir.Vec { return take(i, j) }, func(k int, x ir.Vec) { rows[i][k] = x })
	}
	return rows
}

// coprime is Good and Thomas's transform of p·q terms, which has no twiddles.
func (b *PairBuilder) coprime(p, q int, take func(j int) ir.Vec, give func(k int, x ir.Vec)) {
	rows := b.several(q, p, func(i, j int) ir.Vec { return take((p*i + q*j) % (p * q)) })
	for modP := range p {
		b.transform(q, func(i int) ir.Vec { return rows[i][modP] }, func(modQ int, x ir.Vec) {
			k := modP
			for k%q != modQ {
				k += p
			}
			give(k, x)
		})
	}
}

// powerOfTwo takes the cosine out of each twiddle, so that every product is fused.
func (b *PairBuilder) powerOfTwo(n int, take func(j int) ir.Vec, give func(k int, x ir.Vec)) {
	u, halves := b.unit, b.several(2, n/2, func(i, j int) ir.Vec { return take(2*j + i) })
	give(0, u.FAdd(halves[0][0], halves[1][0]))
	give(n/2, u.FSub(halves[0][0], halves[1][0]))
	for k := 1; k < n/2; k++ {
		x, y, factor, plus, minus := halves[0][k], b.pairs.Swap(halves[1][k]), b.sign, k, k+n/2
		if cos, sin := root(k, n); 4*k != n {
			accumulate := u.FMulAdd
			if cos < 0 {
				cos, accumulate, plus, minus = -cos, u.FMulSub, minus, plus
			}
			y, factor = accumulate(halves[1][k], y, b.signed(sin/cos)), b.both(cos)
		}
		sum, difference := u.FMulAdd(x, y, factor), u.FMulSub(x, y, factor)
		give(plus, sum)
		give(minus, difference)
	}
}

// rotate multiplies x by the root of a transform of n terms to the power k.
func (b *PairBuilder) rotate(x ir.Vec, k, n int) ir.Vec {
	if k == 0 {
		return x
	}
	cos, sin := root(k, n)
	return b.unit.FMulAdd(b.unit.FMul(x, b.both(cos)), b.pairs.Swap(x), b.signed(sin))
}

// oddPrime pairs term j with term n-j.
func (b *PairBuilder) oddPrime(n int, take func(j int) ir.Vec, give func(k int, x ir.Vec)) {
	u := b.unit
	var sums, differences []ir.Vec
	for j := 1; j <= n/2; j++ {
		x, y := take(j), take(n-j)
		sums, differences = append(sums, u.FAdd(x, y)), append(differences, b.pairs.Swap(u.FSub(x, y)))
	}
	first := take(0)
	give(0, b.total(first, sums))
	for k := 1; k <= n/2; k++ {
		even, odd := b.series(n, k, first, sums, differences, b.signed)
		give(k, u.FAdd(even, odd))
		give(n-k, u.FSub(even, odd))
	}
}

func (b *PairBuilder) total(first ir.Vec, others []ir.Vec) ir.Vec {
	for _, x := range others {
		first = b.unit.FAdd(first, x)
	}
	return first
}

// series returns first + Σ c[j-1]·cos(2πjk/n) and Σ s[j-1]·sin(2πjk/n) for an odd
// n, with the vector for each sine from a function.
func (b *PairBuilder) series(n, k int, first ir.Vec, c, s []ir.Vec, sine func(float64) ir.Vec) (even, odd ir.Vec) {
	u := b.unit
	even = first
	for j := range c {
		cos, sin := root((j+1)*k, n)
		switch even = u.FMulAdd(even, c[j], b.both(cos)); {
		case odd == nil:
			odd = u.FMul(s[j], sine(sin))
		case sin > 0:
			odd = u.FMulAdd(odd, s[j], sine(sin))
		case sin < 0:
			odd = u.FMulSub(odd, s[j], sine(-sin))
		}
	}
	return even, odd
}

// roots remembers the results of root, which all families share.
var roots sync.Map

// root returns the cosine and the sine of 2πk/n. Taylor's series in math/big
// rounds them correctly, and alike on every host.
func root(k, n int) (cos, sin float64) {
	const precision, terms = 160, 70
	key := [2]int{k % n, n}
	if known, ok := roots.Load(key); ok {
		return real(known.(complex128)), imag(known.(complex128))
	}
	number := func(i int) *big.Float { return new(big.Float).SetPrec(precision).SetInt64(int64(i)) }
	angle, _ := number(0).SetString("6.283185307179586476925286766559005768394338798750")
	angle.Quo(angle.Mul(angle, number(k%n)), number(n))
	sums, term := [2]*big.Float{number(0), number(0)}, number(1)
	for i := range terms {
		sums[i%2].Add(sums[i%2], term)
		term.Quo(term.Mul(term, angle), number((i+1)*(1-i%2*2)))
	}
	cos, _ = sums[0].Float64()
	sin, _ = sums[1].Float64()
	roots.Store(key, complex(cos, sin))
	return cos, sin
}
