package wide_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/ntt/wide"
)

// A kind is a way to pick the points of a plan.
type kind struct {
	negacyclic bool
	shift      int64
}

var kinds = []kind{{false, 1}, {false, -5}, {true, 1}, {true, 7}}

// A sample is coefficients, and their spectrum by math/big.
type sample struct {
	kind
	p            *big.Int
	coefficients []element
	values       []element
}

func (s sample) String() string {
	return fmt.Sprintf("%d terms modulo %#x, %+v", len(s.coefficients), s.p, s.kind)
}

func (s sample) plan(t *testing.T, opts ...wide.Option) *wide.Plan[element] {
	t.Helper()
	construct := wide.New[element]
	if s.negacyclic {
		construct = wide.NewNegacyclic[element]
	}
	plan, err := construct(s.p, len(s.coefficients), append(opts, wide.WithCoset(big.NewInt(s.shift)))...)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// points returns the first point of the plan, and the ratio of each to the one before.
func (s sample) points(t *testing.T) (first, step *big.Int) {
	first, step = big.NewInt(s.shift), s.plan(t).Root()
	if s.negacyclic {
		first, step = mulMod(first, step, s.p), mulMod(step, step, s.p)
	}
	return first.Mod(first, s.p), step
}

func newSample(t *testing.T, k kind, p *big.Int, coefficients []element) sample {
	s := sample{kind: k, p: p, coefficients: coefficients}
	first, step := s.points(t)
	s.values = spectrum(coefficients, first, step, p)
	return s
}

// check runs all four transforms, between unreadable pages.
func (s sample) check(t *testing.T, opts ...wide.Option) {
	t.Helper()
	plan, fence := s.plan(t, opts...), testkit.NewFence[element](t, len(s.values))
	a := fence.Place(s.coefficients, true)
	plan.Forward(a)
	testkit.Equal(t, a, s.values, "Forward of %v", s)
	plan.Inverse(a)
	testkit.Equal(t, a, s.coefficients, "Inverse of %v", s)
	a = fence.Place(inReversedOrder(s.coefficients), false)
	plan.ForwardReversed(a)
	testkit.Equal(t, a, inReversedOrder(s.values), "ForwardReversed of %v", s)
	plan.InverseReversed(a)
	testkit.Equal(t, a, inReversedOrder(s.coefficients), "InverseReversed of %v", s)
}

func checkAll(t *testing.T, samples []sample, opts ...wide.Option) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		for _, s := range samples {
			s.check(t, append(opts, wide.WithBackend(b))...)
		}
	})
}

func TestSpectrumIsTheValuesAtTheRoots(t *testing.T) {
	var samples []sample
	for _, k := range kinds {
		s := sample{kind: k, p: bls12381, coefficients: extremes(testkit.Rand(1), 64, bls12381)}
		first, step := s.points(t)
		for i := range s.coefficients {
			x := mulMod(first, powMod(step, rev(i, 64), s.p), s.p)
			s.values = append(s.values, toElement(evaluate(each(s.coefficients, toInteger), x, s.p)))
		}
		samples = append(samples, s)
	}
	checkAll(t, samples)
}

func TestEveryLengthAndPrime(t *testing.T) {
	r := testkit.Rand(2)
	var samples []sample
	for log := range 12 {
		for i, p := range primes {
			for j, k := range kinds {
				if some := (log+i+3*j)%11 == 0; some && log < 10 || !testing.Short() && (some || log < 9) {
					samples = append(samples, newSample(t, k, p, extremes(r, 1<<log, p)))
				}
			}
		}
	}
	checkAll(t, samples)
}

// Equal terms make the sums that no twiddle reduces as large as they get.
func TestEqualTerms(t *testing.T) {
	var samples []sample
	for _, p := range primes {
		allOnes := new(big.Int).Sub(twoTo(uint(p.BitLen()-1)), big.NewInt(1))
		for _, x := range []*big.Int{new(big.Int), new(big.Int).Sub(p, big.NewInt(1)), new(big.Int).Rsh(p, 1), allOnes} {
			n := 1 << 13
			if testing.Short() {
				n = 1 << 7
			}
			s := sample{kinds[0], p, slices.Repeat([]element{toElement(x)}, n), make([]element, n)}
			s.values[0] = toElement(mulMod(x, big.NewInt(int64(n)), p))
			samples = append(samples, s)
		}
	}
	checkAll(t, samples)
}

// Lines of more than 64 terms are split depth first, and long sweeps are shared.
func TestLongTransforms(t *testing.T) {
	logs := []int{12, 13, 14, 17}
	if testing.Short() {
		logs = []int{11}
	}
	var samples []sample
	for i, log := range logs {
		samples = append(samples, newSample(t, kinds[i%len(kinds)], primes[i], extremes(testkit.Rand(3), 1<<log, primes[i])))
	}
	checkAll(t, samples)
	checkAll(t, samples[:min(len(samples), 3)], wide.WithWorkers(3))
}

func TestExtend(t *testing.T) {
	r, logs := testkit.Rand(4), []int{0, 1, 4, 7, 8, 11, 13}
	if testing.Short() {
		logs = logs[:4]
	}
	type extension struct {
		sample
		from []element
	}
	var all []extension
	for i, log := range logs {
		for m, j := 1, i; m <= 1<<log; m, j = 2*m, j+1 {
			p, n := primes[j%len(primes)], 1<<log
			f := extremes(r, m, p)
			s := newSample(t, kinds[j%len(kinds)], p, append(f[:m:m], make([]element, n-m)...))
			_, step := s.points(t)
			all = append(all, extension{s, spectrum(f, big.NewInt(1), powMod(step, n/m, p), p)})
		}
	}
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		for _, e := range all {
			plan, n, m := e.plan(t, wide.WithBackend(b), wide.WithWorkers(2)), len(e.values), len(e.from)
			for _, at := range []int{0, 1, n - m, n} {
				room := slices.Repeat([]element{{1, 2, 3, 1<<64 - 1}}, 2*n)
				copy(room[at:], e.from)
				plan.Extend(room[:n], room[at:at+m])
				testkit.Equal(t, room[:n], e.values, "%d values at %d to %v", m, at, e.sample)
				if at == n {
					testkit.Equal(t, room[n:n+m], e.from, "the input")
				}
			}
		}
	})
}

// Four values need one pass over the data, and a whole row of 32 needs three.
func TestExtendSkipsTheZerosOfBothSweeps(t *testing.T) {
	const n = 1 << 10
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		meter, a := testkit.Counting(b), make([]element, n)
		plan := newPlan(t, bn254, n, wide.WithBackend(meter.Backend))
		few, row := meter.Work(func() { plan.Extend(a, a[:4]) }), meter.Work(func() { plan.Extend(a, a[:32]) })
		if 2*few > row {
			t.Errorf("4 values take %d of work, and 32 take %d", few, row)
		}
	})
}

func TestOverlap(t *testing.T) {
	const n = 128
	s := newSample(t, kinds[1], bn254, extremes(testkit.Rand(5), n, bn254))
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		plan := s.plan(t, wide.WithBackend(b))
		for _, at := range []int{0, 1, n - 1, n, n + 1, 2 * n} {
			room := make([]element, 3*n)
			here, there := room[n:2*n], room[at:at+n]
			copy(here, s.coefficients)
			plan.ForwardTo(there, here)
			testkit.Equal(t, there, s.values, "ForwardTo at %d", at)
			if at == 0 {
				testkit.Equal(t, here, s.coefficients, "the input")
				clear(here)
			}
			plan.InverseTo(here, there)
			testkit.Equal(t, here, s.coefficients, "InverseTo from %d", at)
		}
	})
}

func TestBitReverse(t *testing.T) {
	wide.BitReverse([]element{})
	for n := 1; n <= 1<<11; n *= 2 {
		a := make([]element, n)
		for i := range a {
			a[i] = element{uint64(i), 1, 2, uint64(n - i)}
		}
		want := inReversedOrder(a)
		wide.BitReverse(a)
		testkit.Equal(t, a, want, "%d terms", n)
	}
}
