package multiplicative

import (
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/montgomery"
)

// maxPrimes bounds the distinct primes of a length: the first ten multiply to over 2^32.
const maxPrimes = 9

// factors is a number as a product of prime powers, some of which may be 1.
type factors struct {
	of    [maxPrimes]primePower
	count int
}

type primePower struct {
	prime, power int
	// root is a primitive root modulo the prime.
	root int
}

func factorize(n int) (f factors) {
	for p := 2; n > 1; p += 1 + p%2 {
		if p*p > n {
			p = n
		}
		power := 1
		for ; n%p == 0; n /= p {
			power *= p
		}
		if power > 1 {
			root, _ := montgomery.PrimitiveRoot(uint32(p)) // a prime has one
			f.of[f.count] = primePower{p, power, int(root)}
			f.count++
		}
	}
	return f
}

func (f *factors) value() int {
	n := 1
	for _, p := range f.of[:f.count] {
		n *= p.power
	}
	return n
}

// A cycle is the powers of a unit.
type cycle struct{ generator, order int }

// A unitGroup arranges the units modulo a number in an array, so that multiplying
// them adds their indices cyclically. Each length of its shape is even and divides
// the one within it, which makes the axes as few and the outer ones as short as can be.
type unitGroup struct {
	modulus    int
	shape      grid.Shape
	generators [2 * maxPrimes]int
}

func unitsOf(q *factors) unitGroup {
	g, cycles := unitGroup{modulus: q.value()}, make([]cycle, 0, 2*maxPrimes)
	for _, f := range q.of[:q.count] {
		p := f.prime
		if f.power <= 2 {
			continue
		}
		// 1 + (x-1)·one is x in this part, and 1 in the others.
		one := g.power(g.modulus/f.power, f.power/p*(p-1))
		lift := func(x int) int { return g.times(x-1, one) + 1 }
		if p == 2 {
			cycles = append(cycles, cycle{lift(f.power - 1), 2}, cycle{lift(5), f.power / 4})
		} else {
			cycles = append(cycles, cycle{g.power(lift(f.root), f.power/p), p - 1}, cycle{lift(1 + p), f.power / p})
		}
	}
	for i := range cycles {
		for j := i + 1; j < len(cycles); j++ {
			cycles[i], cycles[j] = g.regroup(cycles[i], cycles[j])
		}
		if cycles[i].order > 1 {
			g.generators[g.shape.Rank] = cycles[i].generator
			g.shape.Add(cycles[i].order)
		}
	}
	return g
}

// regroup returns two cycles with the same product as x and y, whose orders are
// the least common multiple and the greatest common divisor of theirs.
func (g *unitGroup) regroup(x, y cycle) (long, short cycle) {
	excess := x.order / gcd(x.order, y.order) // has the primes of which x has more
	shortX, longY := without(x.order, excess), without(y.order, excess)
	longX, shortY := x.order/shortX, y.order/longY
	return cycle{g.times(g.power(x.generator, shortX), g.power(y.generator, shortY)), longX * longY},
		cycle{g.times(g.power(x.generator, longX), g.power(y.generator, longY)), shortX * shortY}
}

// without returns the greatest divisor of n that shares no prime with d.
func without(n, d int) int {
	for d = gcd(n, d); d > 1; d = gcd(n, d) {
		n /= d
	}
	return n
}

func gcd(x, y int) int {
	for y != 0 {
		x, y = y, x%y
	}
	return x
}

func (g *unitGroup) times(x, y int) int { return int(uint64(x) * uint64(y) % uint64(g.modulus)) }

func (g *unitGroup) power(x, e int) int {
	result := 1
	for ; e > 0; e, x = e/2, g.times(x, x) {
		if e%2 == 1 {
			result = g.times(result, x)
		}
	}
	return result
}

// list fills the array with its units. Each axis grows by doubling, so that no
// product waits for the one before.
func (g *unitGroup) list(units []uint32) {
	units[0] = uint32(1 % g.modulus)
	known := 1
	for axis := range g.shape.Rank {
		end := known * g.shape.Lengths[axis]
		for step := g.generators[axis]; known < end; step = g.times(step, step) {
			more := units[known:min(2*known, end)]
			for t := range more {
				more[t] = uint32(g.times(int(units[t]), step))
			}
			known += len(more)
		}
	}
}
