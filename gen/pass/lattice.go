package pass

import (
	"math"

	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// LatticeVectors is how many vectors a lattice kernel takes at a time. Their
// sums are independent, which hides the latency of each.
const LatticeVectors = 4

const (
	sliceHeaderBytes = 24
	cacheLineBytes   = 64
	// prefetchBytes is how far ahead rows are fetched. Keys seldom fit any cache, and
	// the hardware follows only a few rows, and none past the end of a page.
	prefetchBytes = 1024
)

// Lattice is what a kernel of backend.LatticeKernels is written with.
type Lattice struct {
	*Builder
	summer arith.SummerConstructor
}

// NewLattice starts a lattice kernel.
func NewLattice(f *ir.Func, u simd.Unit, summer arith.SummerConstructor) Lattice {
	return Lattice{&Builder{Shape: u.Shape(), f: f, unit: u}, summer}
}

func (l Lattice) sums() arith.Summer { return l.summer(l.unit, l.f.Arg("m").At(0)) }

// eachGroup stores the vectors that body returns, and moves on dst and the slices.
func (l Lattice) eachGroup(body func() []ir.Vec, slices ...string) {
	l.f.Loop(l.f.Len("dst"), LatticeVectors*l.Lanes, func() {
		for i, v := range body() {
			l.unit.Store(l.f.Base("dst").At(i*l.VectorBytes()), v)
		}
		l.advance(LatticeVectors, append(slices, "dst")...)
	})
}

func (l Lattice) loadGroup(at ir.Address) []ir.Vec {
	return forGroup(func(i int) ir.Vec { return l.unit.Load(at.Plus(i * l.VectorBytes())) })
}

// streamGroup is loadGroup for a row that may come from memory.
func (l Lattice) streamGroup(at ir.Address) []ir.Vec {
	for offset := 0; offset < LatticeVectors*l.VectorBytes(); offset += cacheLineBytes {
		l.unit.Prefetch(at.Plus(prefetchBytes + offset))
	}
	return l.loadGroup(at)
}

func forGroup[V any](f func(i int) V) (group []V) {
	for i := range LatticeVectors {
		group = append(group, f(i))
	}
	return group
}

// linear writes a kernel that adds k to what terms returns, and takes off p.
func (l Lattice) linear(terms func() []ir.Vec, slices ...string) {
	u := l.unit
	l.eachGroup(func() []ir.Vec {
		group := terms()
		return forGroup(func(i int) ir.Vec {
			x := u.Add(group[i], u.Argument("k"))
			return u.Min(x, u.Sub(x, u.Argument("p")))
		})
	}, slices...)
}

func (l Lattice) binary(op func(a, b ir.Vec) ir.Vec) {
	l.linear(func() []ir.Vec {
		a, b := l.streamGroup(l.f.Base("a").At(0)), l.streamGroup(l.f.Base("b").At(0))
		return forGroup(func(i int) ir.Vec { return op(a[i], b[i]) })
	}, "a", "b")
}

// Add writes the sum of words.
func (l Lattice) Add() { l.binary(l.unit.Add) }

// Sub writes the difference of words.
func (l Lattice) Sub() { l.binary(l.unit.Sub) }

// AddScalar writes the sum of words and k.
func (l Lattice) AddScalar() {
	l.linear(func() []ir.Vec { return l.loadGroup(l.f.Base("a").At(0)) }, "a")
}

// reporting writes a kernel that returns the OR of every vector that body notes.
func (l Lattice) reporting(body func(note func(...ir.Vec))) {
	u, seen := l.unit, l.f.Variable(l.unit.Literal(0))
	body(func(vectors ...ir.Vec) {
		all := vectors[0]
		for _, v := range vectors[1:] {
			all = u.Or(all, v)
		}
		l.f.Set(seen, u.Or(l.f.Get(seen), all))
	})
	all := l.f.Get(seen)
	for distance := l.Lanes / 2; distance > 0; distance /= 2 {
		all = u.Or(all, u.Window(all, all, distance))
	}
	u.Return(all)
}

// operands loads a group from each address, and notes them if the class has a
// limit.
func (l Lattice) operands(atA, atB ir.Address, note func(...ir.Vec)) (a, b []ir.Vec) {
	a, b = l.streamGroup(atA), l.streamGroup(atB)
	if l.sums().Class().WordBits > 0 {
		note(append(a, b...)...)
	}
	return a, b
}

// Mul writes the Montgomery product of words.
func (l Lattice) Mul() {
	s := l.sums()
	l.reporting(func(note func(...ir.Vec)) {
		l.eachGroup(func() []ir.Vec {
			a, b := l.operands(l.f.Base("a").At(0), l.f.Base("b").At(0), note)
			return forGroup(func(i int) ir.Vec { return s.Montgomery(s.Add(s.Start(l.unit.Literal(0)), a[i], b[i])) })
		}, "a", "b")
	})
}

// overTerms loops over a slice argument, whose elements have so many bytes, and
// returns what step makes of a group of sums. After each step, advance moves the
// caller's own pointers.
func (l Lattice) overTerms(slice string, bytes int, start arith.Sum, step func(term ir.Address, sum func(i int) arith.Sum) []arith.Sum, advance func()) []arith.Sum {
	f, term, remaining := l.f, l.f.NewScalar(), l.f.NewScalar()
	f.LoadArg(term, slice+"_base")
	f.LoadArg(remaining, slice+"_len")
	variables := forGroup(func(int) (columns []ir.Variable) {
		for _, v := range start {
			columns = append(columns, f.Variable(v))
		}
		return columns
	})
	current := func(i int) (sum arith.Sum) {
		for _, v := range variables[i] {
			sum = append(sum, f.Get(v))
		}
		return sum
	}
	f.Loop(remaining, 1, func() {
		for i, sum := range step(term.At(0), current) {
			for column, v := range sum {
				f.Set(variables[i][column], v)
			}
		}
		f.Advance(bytes, term)
		advance()
	})
	return forGroup(current)
}

// Products writes the sum of Montgomery products of words.
func (l Lattice) Products() {
	f, s, from := l.f, l.sums(), l.f.Arg("from")
	headerB, rowA, rowB := f.NewScalar(), f.NewScalar(), f.NewScalar()
	row := func(pointer ir.Scalar, header ir.Address) ir.Address {
		f.LoadScalar(pointer, header)
		f.Point(pointer, ir.Address{Base: pointer, Index: from, Shift: log2(l.WordBytes())})
		return pointer.At(0)
	}
	l.reporting(func(note func(...ir.Vec)) {
		l.eachGroup(func() []ir.Vec {
			f.LoadArg(headerB, "b_base")
			sums := l.overTerms("a", sliceHeaderBytes, s.Start(l.unit.Literal(0)), func(headerA ir.Address, sum func(i int) arith.Sum) []arith.Sum {
				a, b := l.operands(row(rowA, headerA), row(rowB, headerB.At(0)), note)
				return forGroup(func(i int) arith.Sum { return s.Add(sum(i), a[i], b[i]) })
			}, func() { f.Advance(sliceHeaderBytes, headerB) })
			f.Advance(LatticeVectors*l.Lanes, from)
			return forGroup(func(i int) ir.Vec { return s.Montgomery(sums[i]) })
		})
	})
}

// overRows is overTerms with a row of the argument "rows" for each element, whose
// words add gets as vectors.
func (l Lattice) overRows(slice string, words int, start arith.Sum, add func(sum arith.Sum, row ir.Vec, element []ir.Vec) arith.Sum) []arith.Sum {
	f, row := l.f, l.f.NewScalar()
	next := ir.Address{Base: row, Index: f.Arg("stride"), Shift: log2(l.WordBytes())}
	f.Point(row, f.Base("rows").At(0))
	return l.overTerms(slice, words*l.WordBytes(), start, func(at ir.Address, sum func(i int) arith.Sum) []arith.Sum {
		var element []ir.Vec
		for i := range words {
			element = append(element, l.unit.Repeat(at.Plus(i*l.WordBytes()), 1))
		}
		group := l.loadGroup(row.At(0))
		return forGroup(func(i int) arith.Sum { return add(sum(i), group[i], element) })
	}, func() { f.Point(row, next) })
}

func (l Lattice) halves(words ir.Vec) (lower, upper ir.Vec) {
	return l.unit.And(words, l.unit.Literal(1<<32-1)), l.unit.ShiftRight(words, 32)
}

// Combine writes the sum of short words times factors.
func (l Lattice) Combine() { l.combine(false) }

// CombineLong writes the sum of longer words times factors.
func (l Lattice) CombineLong() { l.combine(l.sums().Class().ModulusBits < backend.LatticeModulusBits) }

func (l Lattice) combine(byHalves bool) {
	s := l.sums()
	l.eachGroup(func() []ir.Vec {
		sums := l.overRows("factors", 2, s.Start(l.unit.Argument("start")), func(sum arith.Sum, words ir.Vec, factor []ir.Vec) arith.Sum {
			if !byHalves {
				return s.Add(sum, words, factor[0])
			}
			lower, upper := l.halves(words)
			return s.Add(s.Add(sum, lower, factor[0]), upper, factor[1])
		})
		return forGroup(func(i int) ir.Vec { return s.Combined(sums[i]) })
	}, "rows")
}

// Quotients writes the floor of a sum of fractions. Doubles that are not
// negative compare as their bits do.
func (l Lattice) Quotients() {
	u := l.unit
	double := func(x float64) ir.Vec { return u.Literal(math.Float64bits(x)) }
	l.reporting(func(note func(...ir.Vec)) {
		l.eachGroup(func() []ir.Vec {
			sums := l.overRows("divisors", 1, arith.Sum{double(0)}, func(sum arith.Sum, words ir.Vec, divisor []ir.Vec) arith.Sum {
				// Each half becomes a mantissa, and only their sum is rounded.
				lower, upper := l.halves(words)
				x := u.FAdd(u.FSub(u.Or(upper, double(1<<84)), double(1<<84+1<<52)), u.Or(lower, double(1<<52)))
				return arith.Sum{u.FAdd(sum[0], u.FDiv(x, divisor[0]))}
			})
			var doubts []ir.Vec
			floors := forGroup(func(i int) ir.Vec {
				sum := sums[i][0]
				biased := u.FAdd(sum, double(1<<52))
				nearest := u.FSub(biased, double(1<<52))
				distance := u.And(u.FSub(sum, nearest), u.Literal(math.MaxInt64))
				doubts = append(doubts, u.Sub(distance, double(backend.Doubt)))
				return u.AddIfBelow(u.Sub(biased, double(1<<52)), u.Literal(math.MaxUint64), sum, nearest)
			})
			note(doubts...)
			return floors
		}, "rows")
	})
}
