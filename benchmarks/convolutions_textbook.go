package benchmarks

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
)

// These are the other convolutions as a textbook gives them, modulo the
// constant nttPrime. Each takes residues and returns a new slice.

func addNTTPrime(a, b uint32) uint32 { return min(a+b, a+b-nttPrime) }

func subNTTPrime(a, b uint32) uint32 { return min(a-b, a-b+nttPrime) }

// byTransforms multiplies the transforms of a and b term by term, and undoes
// the transform.
func byTransforms(a, b []uint32, forward, inverse func([]uint32)) []uint32 {
	a, b = slices.Clone(a), slices.Clone(b)
	forward(a)
	forward(b)
	for i := range a {
		a[i] = mulNTTPrime(a[i], b[i])
	}
	inverse(a)
	return a
}

// overBits returns the transform that applies a step to the halves of each
// block, for every size of block.
func overBits(step func(x, y []uint32)) func([]uint32) {
	return func(a []uint32) {
		for half := 1; half < len(a); half *= 2 {
			for i := 0; i < len(a); i += 2 * half {
				step(a[i:i+half], a[i+half:i+2*half])
			}
		}
	}
}

func addInto(x, y []uint32) {
	for i := range x {
		x[i] = addNTTPrime(x[i], y[i])
	}
}

func subFrom(x, y []uint32) {
	for i := range x {
		x[i] = subNTTPrime(x[i], y[i])
	}
}

var (
	textbookWalsh = overBits(func(x, y []uint32) {
		for i := range x {
			x[i], y[i] = addNTTPrime(x[i], y[i]), subNTTPrime(x[i], y[i])
		}
	})
	textbookZeta   = overBits(func(x, y []uint32) { addInto(y, x) })
	textbookMobius = overBits(func(x, y []uint32) { subFrom(y, x) })
)

func textbookXor(a, b []uint32) []uint32 {
	c, scale := byTransforms(a, b, textbookWalsh, textbookWalsh), testkit.PowMod(uint32(len(a)), nttPrime-2, nttPrime)
	for i := range c {
		c[i] = mulNTTPrime(c[i], scale)
	}
	return c
}

func textbookAnd(a, b []uint32) []uint32 {
	return byTransforms(a, b, overBits(addInto), overBits(subFrom))
}

func textbookOr(a, b []uint32) []uint32 { return byTransforms(a, b, textbookZeta, textbookMobius) }

// textbookSubset keeps a zeta transform for each size of set.
func textbookSubset(a, b []uint32) []uint32 {
	ranked := func(a []uint32) (rows [][]uint32) {
		for range bits.Len(uint(len(a))) {
			rows = append(rows, make([]uint32, len(a)))
		}
		for i, x := range a {
			rows[bits.OnesCount(uint(i))][i] = x
		}
		for _, row := range rows {
			textbookZeta(row)
		}
		return rows
	}
	x, y, c, sum := ranked(a), ranked(b), make([]uint32, len(a)), make([]uint32, len(a))
	for rank := range x {
		clear(sum)
		for part := range rank + 1 {
			u, v := x[part], y[rank-part]
			for i := range sum {
				sum[i] = addNTTPrime(sum[i], mulNTTPrime(u[i], v[i]))
			}
		}
		textbookMobius(sum)
		for i := range c {
			if bits.OnesCount(uint(i)) == rank {
				c[i] = sum[i]
			}
		}
	}
	return c
}

func eratosthenes(n int) (primes []int) {
	composite := make([]bool, n)
	for p := 2; p < n; p++ {
		if !composite[p] {
			primes = append(primes, p)
			for k := 2 * p; k < n; k += p {
				composite[k] = true
			}
		}
	}
	return primes
}

// textbookGCD and textbookLCM take the primes below the length.
func textbookGCD(a, b []uint32, primes []int) []uint32 {
	return byTransforms(a, b, func(a []uint32) {
		a[0] = 0
		for _, p := range primes {
			for i := (len(a) - 1) / p; i > 0; i-- {
				a[i] = addNTTPrime(a[i], a[i*p])
			}
		}
	}, func(a []uint32) {
		for _, p := range primes {
			for i := 1; i*p < len(a); i++ {
				a[i] = subNTTPrime(a[i], a[i*p])
			}
		}
	})
}

func textbookLCM(a, b []uint32, primes []int) []uint32 {
	return byTransforms(a, b, func(a []uint32) {
		a[0] = 0
		for _, p := range primes {
			for i := 1; i*p < len(a); i++ {
				a[i*p] = addNTTPrime(a[i*p], a[i])
			}
		}
	}, func(a []uint32) {
		for _, p := range primes {
			for i := (len(a) - 1) / p; i > 0; i-- {
				a[i*p] = subNTTPrime(a[i*p], a[i])
			}
		}
	})
}

func textbookDirichlet(a, b []uint32) []uint32 {
	c := make([]uint32, len(a))
	for i := 1; i < len(a); i++ {
		for j := 1; i*j < len(a); j++ {
			c[i*j] = addNTTPrime(c[i*j], mulNTTPrime(a[i], b[j]))
		}
	}
	return c
}

// textbookModN takes a power of two n. For each pair of classes s and s', it
// folds both to the units modulo n/2^(s+s'), which are the numbers ±5^t.
func textbookModN(a, b []uint32) []uint32 {
	n, t, c := len(a), newTextbookNTT(len(a)), make([]uint32, len(a))
	// A class holds the terms at 2^s times 1, 3, 5 and so on.
	classes := func(a []uint32) (all [][]uint32) {
		for step := 1; step < n; step *= 2 {
			class := make([]uint32, n/step/2)
			for i := range class {
				class[i] = a[(2*i+1)*step]
			}
			all = append(all, class)
		}
		return all
	}
	x, y := classes(a), classes(b)
	for class := range x {
		modulus := n >> class
		width := max(modulus/4, 1)
		spectra := func(units *[]uint32) (sum, difference []uint32) {
			if half := len(*units) / 2; half >= modulus/2 {
				addInto((*units)[:half], (*units)[half:])
				*units = (*units)[:half]
			}
			sum, difference = make([]uint32, width), make([]uint32, width)
			for i, power := 0, 1; i < width; i, power = i+1, power*5&(modulus-1) {
				plus, minus := (*units)[power/2], (*units)[(modulus-power)/2]
				if modulus == 2 {
					minus = 0
				}
				sum[i], difference[i] = addNTTPrime(plus, minus), subNTTPrime(plus, minus)
			}
			t.forward(sum)
			t.forward(difference)
			return sum, difference
		}
		sum, difference := make([]uint32, width), make([]uint32, width)
		for s := range class + 1 {
			sumX, differenceX := spectra(&x[s])
			sumY, differenceY := spectra(&y[class-s])
			for i := range sum {
				sum[i] = addNTTPrime(sum[i], mulNTTPrime(sumX[i], sumY[i]))
				difference[i] = addNTTPrime(difference[i], mulNTTPrime(differenceX[i], differenceY[i]))
			}
		}
		t.forward(sum)
		t.forward(difference)
		scale := testkit.PowMod(uint32(2*width), nttPrime-2, nttPrime)
		for i, power := 0, 1; i < width; i, power = i+1, power*5&(modulus-1) {
			u, v := mulNTTPrime(sum[-i&(width-1)], scale), mulNTTPrime(difference[-i&(width-1)], scale)
			plus, minus := &c[power<<class], &c[(modulus-power)<<class]
			*plus = addNTTPrime(u, v)
			*minus = addNTTPrime(*minus, subNTTPrime(u, v))
		}
	}
	// Index 0 has all the products that the others lack.
	var totalA, totalB, others uint32
	for i := range c {
		totalA, totalB, others = addNTTPrime(totalA, a[i]), addNTTPrime(totalB, b[i]), addNTTPrime(others, c[i])
	}
	c[0] = subNTTPrime(mulNTTPrime(totalA, totalB), others)
	return c
}

// textbookOnline reads a and b only up to k before it finishes c[k]. It covers
// the pairs with squares that double in size, as Fischer and Stockmeyer do.
func textbookOnline(a, b []uint32) []uint32 {
	n := len(a)
	t, c, product, x, y := newTextbookNTT(n), make([]uint32, 2*n), make([]uint32, n), make([]uint32, n), make([]uint32, n)
	addSquare := func(i, j, size int) {
		terms := product[:2*size-1]
		if size <= 32 {
			doubleLoop(terms, a[i:i+size], b[j:j+size])
		} else {
			t.multiply(terms, a[i:i+size], b[j:j+size], x[:2*size], y[:2*size])
		}
		addInto(c[i+j:][:len(terms)], terms)
	}
	for k := range n {
		for size := 1; (k+2)%size == 0 && 2*size <= k+2; size *= 2 {
			addSquare(size-1, k+1-size, size)
			if 2*size < k+2 {
				addSquare(k+1-size, size-1, size)
			}
		}
	}
	return c[:n]
}

// textbookSparse adds up the pairs in a map, and sorts them.
func textbookSparse(a, b []conv.Term[uint32]) (c []conv.Term[uint32]) {
	sums := map[uint64]uint32{}
	for _, x := range a {
		for _, y := range b {
			e := x.Exponent + y.Exponent
			sums[e] = addNTTPrime(sums[e], mulNTTPrime(x.Coefficient, y.Coefficient))
		}
	}
	for e, sum := range sums {
		if sum != 0 {
			c = append(c, conv.Term[uint32]{Exponent: e, Coefficient: sum})
		}
	}
	slices.SortFunc(c, func(x, y conv.Term[uint32]) int { return cmp.Compare(x.Exponent, y.Exponent) })
	return c
}
