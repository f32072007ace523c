package sparse

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Product is the product of two polynomials, cut into windows. Any number of
// goroutines may compute its windows at once.
type Product[T backend.Word] struct {
	modulus *backend.Modulus[T]
	// Each term of rows, the shorter input, meets a run of columns in a window.
	rows, columns Terms[T]
	// ends holds the last exponent of each window.
	ends   []uint64
	buffer scratch.Buffer[uint64]
}

const (
	// A window aims at windowPairs pairs, or at rowPairs for each row if that
	// is more, since it visits every row.
	windowPairs = 1 << 13
	rowPairs    = 16
	// windowSamples is how many sampled pairs stand for one window.
	windowSamples = 16
)

// NewProduct cuts up the product of normal polynomials that are not zero, and
// whose degrees add up without overflow. The caller releases it.
//
// The cuts are quantiles of a sample of the pairs, so the windows come out even
// however the exponents cluster. The result does not depend on them.
func NewProduct[T backend.Word](m *backend.Modulus[T], a, b Terms[T]) Product[T] {
	if a.Len() > b.Len() {
		a, b = b, a
	}
	windows := int(uint64(a.Len())*uint64(b.Len())/uint64(max(windowPairs, rowPairs*a.Len()))) + 1
	buffer := scratch.Get[uint64](windows * windowSamples)
	samples := buffer.Data
	if windows > 1 {
		var random rand.PCG
		pick := func(t Terms[T]) uint64 {
			i, _ := bits.Mul64(random.Uint64(), uint64(t.Len()))
			return t.Exponents[i]
		}
		for i := range samples {
			samples[i] = pick(a) + pick(b)
		}
		slices.Sort(samples)
	}
	for i := range windows - 1 {
		samples[i] = samples[(i+1)*windowSamples]
	}
	samples[windows-1] = a.Exponents[a.Len()-1] + b.Exponents[b.Len()-1]
	return Product[T]{m, a, b, slices.Compact(samples[:windows]), buffer}
}

// Release gives back the memory of the product.
func (p *Product[T]) Release() { p.buffer.Release() }

// Windows returns the number of windows.
func (p *Product[T]) Windows() int { return len(p.ends) }

// A Cursor computes consecutive windows.
type Cursor[T backend.Word] struct {
	Product[T]
	window int
	// In the window at hand, row i meets the columns from[i] to to[i].
	from, to []int
	runs     scratch.Buffer[int]
	// repetitive says that most pairs of the last window shared their exponent
	// with another.
	repetitive bool
}

// Seek returns a cursor at a window. The caller closes it.
func (p *Product[T]) Seek(window int) Cursor[T] {
	runs := scratch.Get[int](2 * p.rows.Len())
	c := Cursor[T]{Product: *p, window: window, from: runs.Data[:p.rows.Len()], to: runs.Data[p.rows.Len():], runs: runs}
	for i, e := range p.rows.Exponents {
		c.to[i] = 0
		if window > 0 && e <= p.ends[window-1] {
			c.to[i], _ = slices.BinarySearch(p.columns.Exponents, p.ends[window-1]-e+1)
		}
	}
	return c
}

// Close gives back the memory of the cursor.
func (c *Cursor[T]) Close() { c.runs.Release() }

// Next returns the normal terms of the next window, which the caller releases.
func (c *Cursor[T]) Next() Buffer[T] {
	first, last := c.rows.Exponents[0]+c.columns.Exponents[0], c.ends[c.window]
	if c.window > 0 {
		first = c.ends[c.window-1] + 1
	}
	c.window++
	c.from, c.to = c.to, c.from
	pairs, columns := 0, c.columns.Exponents
	for i, e := range c.rows.Exponents {
		j := c.from[i]
		for j < len(columns) && e+columns[j] <= last {
			j++
		}
		c.to[i] = j
		pairs += j - c.from[i]
	}
	if last-first < tableSlack*uint64(pairs) {
		return c.tabulate(first, int(last-first)+1)
	}
	return c.sortPairs(pairs)
}

// tableSlack is how many exponents for each pair still cost less than sorting.
const tableSlack = 6

// tabulate adds up the window in a table of all its exponents.
func (c *Cursor[T]) tabulate(first uint64, span int) Buffer[T] {
	terms, m := Borrow[T](span), c.modulus
	table := terms.Coefficients
	workers.Clear(table)
	for i, e := range c.rows.Exponents {
		if c.from[i] < c.to[i] {
			negated := m.Twiddle(m.P - c.rows.Coefficients[i])
			c.columns.slice(c.from[i], c.to[i]).subtractFrom(table, e-first, negated, m.P)
		}
	}
	kept := 0
	for i, sum := range table {
		terms.Exponents[kept], table[kept] = first+uint64(i), sum
		if sum != 0 {
			kept++
		}
	}
	terms.Terms = terms.slice(0, kept)
	return terms
}

// subtractFrom subtracts factor·t from a table, at its exponents plus a shift
// that may wrap around.
//
//go:noinline
func (t Terms[T]) subtractFrom(table []T, shift uint64, factor backend.Twiddle[T], p T) {
	coefficients := t.Coefficients[:t.Len()]
	for j, e := range t.Exponents {
		table[e+shift] = backend.SubMod(table[e+shift], factor.Times(coefficients[j], p), p)
	}
}

// sortPairs adds up the window by listing its pairs and sorting them.
func (c *Cursor[T]) sortPairs(pairs int) Buffer[T] {
	terms, m, at := Borrow[T](pairs), c.modulus, 0
	for i, e := range c.rows.Exponents {
		if from, to := c.from[i], c.to[i]; from < to {
			listPairs(terms.Exponents[at:], terms.Coefficients[at:], c.columns.slice(from, to), e, m.Twiddle(c.rows.Coefficients[i]), m.P)
			at += to - from
		}
	}
	if c.repetitive {
		terms.mergeRepeats(m.P)
	}
	terms.Normalize(m.P)
	c.repetitive = terms.Len() < pairs/2
	return terms
}

// listPairs writes the terms of factor·x^shift·t.
//
//go:noinline
func listPairs[T backend.Word](exponents []uint64, coefficients []T, t Terms[T], shift uint64, factor backend.Twiddle[T], p T) {
	exponents, coefficients, t.Coefficients = exponents[:t.Len()], coefficients[:t.Len()], t.Coefficients[:t.Len()]
	for j, e := range t.Exponents {
		exponents[j], coefficients[j] = e+shift, factor.Times(t.Coefficients[j], p)
	}
}
