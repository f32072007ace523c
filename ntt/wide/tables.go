package wide

import (
	"math/big"
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/bitrev"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// longestColumn is the longest transform that is one column, where there are no
// lanes to fill.
const longestColumn = 256

// build makes the sweeps of y[k] = scale · after^k · Σ x[j] · before^j · w^(jk).
//
// With j = r·width + c and k = u + height·v, the first sweep takes r to u and has
// before^(r·width) in its twiddles. Its twists are scale · after^u · before^c · w^(uc).
// The second takes c to v, and multiplies by after^(height·v).
func (d *dft) build(goroutines int) {
	w, before, after, scale := d.root, d.shift, one, one
	if d.inverse {
		w, before, after, scale = d.power(w, -1), one, d.power(d.shift, -1), d.power(big.NewInt(int64(d.n)), -1)
	}
	width := 1 << (intmath.Log2(d.n) / 2)
	d.kernels = d.classes[slices.IndexFunc(d.classes, func(k *backend.WideKernels) bool { return k.Lanes <= width })]
	lanes := d.kernels.Lanes
	if lanes == 1 && d.n <= longestColumn {
		width = 1
	}
	height := d.n / width

	// A table of twiddles starts with that of any shorter line.
	roots := d.bitReversedPowers(height/2, 256, d.power(w, width))
	plain := d.encode(roots)
	columns := sweep{size: height, twiddles: slices.Repeat([][]uint64{plain}, intmath.Log2(height)), ones: before.Cmp(one) == 0}
	rows := sweep{size: width, twiddles: slices.Repeat([][]uint64{plain}, intmath.Log2(width)), ones: true}
	if !columns.ones {
		shifted, factor := make([]element, height/2), d.shifted(d.power(before, width), 256)
		for level := range slices.Backward(columns.twiddles) {
			d.scale(shifted[:1<<level], roots, factor)
			columns.twiddles[level], factor = d.encode(shifted[:1<<level]), d.m.Mul(factor, factor)
		}
	}

	if width > 1 || d.inverse {
		columns.factors, columns.factorStep = d.twists(height, width, w, before, after, scale, goroutines), height*lanes
	}
	if after.Cmp(one) != 0 || d.kernels.Form != backend.WideWords && d.p.BitLen() < backend.LongBits {
		for _, factor := range d.bitReversedPowers(width, d.kernels.FactorShift(), d.power(after, height)) {
			for range lanes {
				rows.factors = append(rows.factors, factor)
			}
		}
	}

	// Reversing the bits of an index transposes the matrix, and reverses those of
	// both coordinates. Only the first sweep minds which line is in which lane.
	columns.routes = [...]route{
		natural:  newRoute(multiples(width, 1), lanes, height, width, natural),
		reversed: newRoute(bitrev.Permute(multiples(width, height)), lanes, height, 1, reversed),
	}
	rows.routes = [...]route{
		natural:  newRoute(multiples(height, width), lanes, width, 1, natural),
		reversed: newRoute(multiples(height, 1), lanes, width, height, reversed),
	}
	d.sweeps = [...]sweep{columns, rows}
}

// bitReversedPowers returns x^rev(i) · 2^bits for each i below n.
func (d *dft) bitReversedPowers(n int, bits uint, x *big.Int) []element {
	return bitrev.Permute(d.powers(n, d.shifted(one, bits), x))
}

func (d *dft) encode(twiddles []element) []uint64 {
	table := make([]uint64, 0, len(twiddles)*d.kernels.TwiddleWords())
	for _, w := range twiddles {
		table = d.kernels.AppendTwiddle(table, w, d.m)
	}
	return table
}

// twists returns the factors of the first sweep, strip by strip. Vector i of a
// strip has u = rev(i), so each bit of i multiplies by a step of its own.
func (d *dft) twists(height, width int, w, before, after, scale *big.Int, goroutines int) []element {
	k, table := d.kernels, scratch.Fresh[element](d.n)
	first, steps := d.powers(width, d.shifted(scale, k.FactorShift()), before), make([][]element, intmath.Log2(height))
	for bit := range slices.Backward(steps) {
		steps[bit] = d.powers(width, d.shifted(after, 256), w)
		w, after = d.times(w, w), d.times(after, after)
	}
	workers.Each(goroutines, width/k.Lanes, func(s int) {
		c := s * k.Lanes
		strip := table[c*height:]
		copy(strip[:k.Lanes], first[c:])
		for bit, step := range steps {
			d.mulLanes(strip[k.Lanes<<bit:][:k.Lanes<<bit], strip, step[c:][:k.Lanes])
		}
	})
	return table
}

// mulLanes sets dst to a times a factor for each lane, over 2^256.
func (d *dft) mulLanes(dst, a, factors []element) {
	if d.kernels.Mul != nil {
		d.kernels.Mul(dst, a, factors, 0, d.m)
		return
	}
	for i := range dst {
		dst[i] = d.m.Mul(a[i], factors[i%len(factors)])
	}
}

// newRoute takes where each line starts.
func newRoute(lines []int, lanes, size, stride int, o order) route {
	r := route{stride: stride, load: multiples(size, 1), store: multiples(size, stride)}
	for i := 0; i < len(lines); i += lanes {
		r.starts = append(r.starts, lines[i])
	}
	r.lanes = backend.WideLanes{One: lines[1%lanes], Two: lines[2%lanes], Four: lines[4%lanes]}
	if o == reversed {
		r.load, r.store = bitrev.Permute(r.load), bitrev.Permute(r.store)
	}
	return r
}

func multiples(n, of int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i * of
	}
	return all
}
