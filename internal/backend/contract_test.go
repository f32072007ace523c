package backend_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/internal/vector"
)

// A rig runs the kernels of one class on one modulus, with every slice against
// a guard page.
type rig[T backend.Word] struct {
	*testing.T
	k      *backend.Kernels[T]
	m      backend.Modulus[T]
	p      T
	rand   *rand.Rand
	fences []testkit.Fence[T]
	wide   testkit.Fence[uint64]
	used   int
	atEnd  bool
}

const fencedWords = 2048

// eachRig runs test for every class of every back end that accepts each
// modulus, once against each guard page.
func eachRig[T backend.Word](t *testing.T, moduli []T, test func(r *rig[T])) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		fences, wide := make([]testkit.Fence[T], 8), testkit.NewFence[uint64](t, fencedWords)
		for i := range fences {
			fences[i] = testkit.NewFence[T](t, fencedWords)
		}
		for _, k := range vector.Classes[T]().On(options.SetOf(b)) {
			t.Run(k.Name, func(t *testing.T) {
				for _, p := range moduli {
					for _, atEnd := range []bool{false, true} {
						if k.Accepts(p) {
							test(&rig[T]{t, k, backend.NewModulus(p), p, testkit.Rand(uint64(p)), fences, wide, 0, atEnd})
						}
					}
				}
			})
		}
	})
}

// fenced copies values to a guard page. The last eight copies stay intact.
func (r *rig[T]) fenced(values []T) []T {
	r.used++
	return r.fences[r.used%len(r.fences)].Place(values, r.atEnd)
}

// residues gives the largest values at one guard page, and a mix at the other.
func (r *rig[T]) residues(n int) []T {
	if !r.atEnd && r.rand.IntN(2) == 0 {
		return slices.Repeat([]T{r.p - 1}, n)
	}
	return testkit.Extremes(r.rand, n, r.p)
}

func (r *rig[T]) mul(a, b T) T { return testkit.MulMod(a, b, r.p) }
func (r *rig[T]) add(a, b T) T { return testkit.AddMod(a, b, r.p) }
func (r *rig[T]) sub(a, b T) T { return testkit.SubMod(a, b, r.p) }

// halved returns x / 2^times.
func (r *rig[T]) halved(x T, times int) T {
	return r.mul(x, testkit.PowMod(r.p/2+1, uint64(times), r.p))
}

func (r *rig[T]) expect(kernel string, got []T, want func(i int) T) {
	r.Helper()
	for i := range got {
		if w := want(i); got[i] != w {
			r.Fatalf("%s mod %d on %d words: term %d is %d, want %d", kernel, r.p, len(got), i, got[i], w)
		}
	}
}

// vectorCounts reach the unrolled loops, the remainder loops, and neither.
var vectorCounts = []int{0, 1, 2, 5, 11}

func TestPointwiseKernels(t *testing.T) {
	t.Run("32", func(t *testing.T) { eachRig(t, testkit.Moduli[uint32](), testPointwise) })
	t.Run("64", func(t *testing.T) { eachRig(t, testkit.Moduli[uint64](), testPointwise) })
}

func testPointwise[T backend.Word](r *rig[T]) {
	k, m := r.k, &r.m
	for _, vectors := range append(vectorCounts, 19) {
		n := vectors * k.Lanes
		a, b, c, words := r.residues(n), r.residues(n), r.residues(n), testkit.Extremes[T](r.rand, n, 0)
		for i := range words[:r.rand.IntN(n+1)] {
			words[i] >>= 12 // some kernels have a shortcut for as long as words fit 52 bits
		}
		factor := m.Twiddle(r.residues(1)[0])
		// Each kernel runs once into a slice of its own, and once over its first input.
		check := func(name string, first []T, run func(dst, first []T), want func(i int) T) {
			dst, first := r.fenced(make([]T, n)), r.fenced(first)
			run(dst, first)
			r.expect(name, dst, want)
			run(first, first)
			r.expect(name+" in place", first, want)
		}
		check("Add", a, func(dst, a []T) { k.Add(dst, a, r.fenced(b), m) }, func(i int) T { return r.add(a[i], b[i]) })
		check("Sub", a, func(dst, a []T) { k.Sub(dst, a, r.fenced(b), m) }, func(i int) T { return r.sub(a[i], b[i]) })
		check("Neg", a, func(dst, a []T) { k.Neg(dst, a, m) }, func(i int) T { return r.sub(0, a[i]) })
		check("Mul", a, func(dst, a []T) { k.Mul(dst, a, r.fenced(b), m) }, func(i int) T { return r.mul(a[i], b[i]) })
		check("MulAdd", c, func(dst, c []T) { k.MulAdd(dst, r.fenced(a), r.fenced(b), c, m) },
			func(i int) T { return r.add(r.mul(a[i], b[i]), c[i]) })
		check("Scale", words, func(dst, a []T) { k.Scale(dst, a, factor, m) }, func(i int) T { return r.mul(words[i], factor.W) })
		check("ScaleAdd", b, func(dst, b []T) { k.ScaleAdd(dst, r.fenced(words), b, factor, m) },
			func(i int) T { return r.add(r.mul(words[i], factor.W), b[i]) })
		r.testConversions(n)
		if r.p%2 == 0 {
			continue
		}

		inverseRadix := r.halved(1, backend.Bits[T]())
		montgomery := func(a, b T) T { return r.mul(r.mul(a, b), inverseRadix) }
		check("MulMontgomery", a, func(dst, a []T) { k.MulMontgomery(dst, a, r.fenced(b), m) },
			func(i int) T { return montgomery(a[i], b[i]) })
		x, y := r.fenced(a), r.fenced(b)
		k.ForwardButterfly(x, y, r.fenced(c), m)
		r.expect("ForwardButterfly x", x, func(i int) T { return r.add(a[i], montgomery(b[i], c[i])) })
		r.expect("ForwardButterfly y", y, func(i int) T { return r.sub(a[i], montgomery(b[i], c[i])) })
		x, y = r.fenced(a), r.fenced(b)
		k.InverseButterfly(x, y, r.fenced(c), m)
		r.expect("InverseButterfly x", x, func(i int) T { return r.add(a[i], b[i]) })
		r.expect("InverseButterfly y", y, func(i int) T { return montgomery(r.sub(a[i], b[i]), c[i]) })

		r.expect("Dot", []T{k.Dot(r.fenced(a), r.fenced(b), m)}, func(int) (sum T) {
			for i := range a {
				sum = r.add(sum, r.mul(a[i], b[i]))
			}
			return r.halved(sum, k.ProductShift)
		})
		taps := r.residues((1 + vectors%3) * k.Lanes)
		signal, dst := r.residues(n+len(taps)), r.fenced(make([]T, n))
		k.Filter(dst, r.fenced(signal), r.fenced(taps), m)
		r.expect("Filter", dst, func(i int) T { return r.halved(testkit.Term(signal, taps, i+len(taps), r.p), k.ProductShift) })
	}
}

func ExampleArithmetic() {
	portable, _ := dispatch.Lookup("purego")
	m := backend.NewModulus[uint32](17)
	dst := make([]uint32, 4)
	vector.Select(options.SetOf(portable), m.P).Mul(dst, []uint32{1, 2, 3, 4}, []uint32{5, 6, 7, 8}, &m)
	fmt.Println(dst)
	// Output: [5 12 4 15]
}
