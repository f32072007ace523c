package fft_test

import (
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/testkit"
)

// A job is a batch of arrays, complex or real.
type job struct {
	isReal bool
	arrays int
	shape  []int
}

func (j job) on(m *testkit.Meter) func() {
	plan, realPlan, _ := newPlans[float64, complex128](j.shape, fft.WithBackend(m.Backend))
	a, reals := make([]complex128, j.arrays*plan.Len()), make([]float64, j.arrays*plan.Len())
	return func() {
		if j.isReal {
			realPlan.ForwardBatch(a[:j.arrays*realPlan.SpectrumLen()], reals)
		} else {
			plan.ForwardBatch(a)
		}
	}
}

func TestWorkFollowsTheShape(t *testing.T) {
	m := testkit.Counting(dispatch.Default())
	for _, c := range []struct {
		job, rival job
		most       float64
	}{
		{job{true, 1, []int{50, 50, 3}}, job{false, 1, []int{50, 50, 3}}, 1},
		{job{true, 1, []int{5000, 1}}, job{false, 1, []int{5000, 1}}, 1},
		{job{true, 1, []int{5000, 2}}, job{false, 1, []int{5000, 2}}, 1},
		{job{true, 1, []int{3375}}, job{false, 1, []int{3375}}, 1},
		{job{true, 1, []int{1021}}, job{false, 1, []int{1021}}, 1},
		{job{true, 1, []int{47}}, job{false, 1, []int{47}}, 0.7},
		{job{true, 1, []int{2 * 73}}, job{false, 1, []int{2 * 73}}, 0.7},
		{job{false, 64, []int{11}}, job{false, 64, []int{12}}, 1},
		{job{false, 1, []int{13, 64}}, job{false, 1, []int{14, 64}}, 1},
		{job{false, 1, []int{11 * 13 * 16}}, job{false, 1, []int{2304}}, 1.5},
		{job{false, 1, []int{17 * 256}}, job{false, 1, []int{4096}}, 2},
	} {
		if got, rival := float64(m.Work(c.job.on(m))), float64(m.Work(c.rival.on(m))); got == 0 || got > c.most*rival {
			t.Errorf("%v takes %.0f units of work, and %v takes %.0f", c.job, got, c.rival, rival)
		}
	}
}

// dct returns a call of the cosine transform of kind 2 on so many arrays.
func dct(m *testkit.Meter, arrays int, shape ...int) func() {
	plan := must(fft.NewDCTND(2, shape, fft.WithBackend(m.Backend)))
	a := make([]float64, arrays*plan.Len())
	return func() { plan.ForwardBatch(a) }
}

func TestSmallJobsTakeFewCalls(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		m := testkit.Counting(b)
		columns := must(fft.NewRealND([]int{4, 3}, fft.WithAxes(0), fft.WithBackend(m.Backend)))
		for what, c := range map[string]struct {
			call func()
			most int64
		}{
			"19 reals":                  {job{true, 1, []int{19}}.on(m), 1},
			"35 reals":                  {job{true, 1, []int{35}}.on(m), 1},
			"100 arrays of 2 × 1 reals": {job{true, 100, []int{2, 1}}.on(m), 2},
			"100 arrays of 4 × 3 reals": {func() { columns.ForwardBatch(make([]complex128, 100*9), make([]float64, 100*12)) }, 2},
			"a DCT of 15 terms":         {dct(m, 1, 15), 1},
			"a DCT of 1 × 8 × 1":        {dct(m, 1, 1, 8, 1), 1},
		} {
			if got := m.Calls(c.call); got < 1 || got > c.most {
				t.Errorf("%s: %d calls, want 1 to %d", what, got, c.most)
			}
		}
	})
}

// A product with the whole matrix would take four times the work.
func TestCosineTransformOfAPrimeFollowsItsFourierTransform(t *testing.T) {
	m := testkit.Counting(dispatch.Default())
	if got, fourier := m.Work(dct(m, 1, 127)), m.Work(job{true, 1, []int{127}}.on(m)); 2*got > 3*fourier {
		t.Errorf("it takes %d units of work, and the real FFT %d", got, fourier)
	}
}
