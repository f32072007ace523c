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

func (j job) work(m *testkit.Meter) float64 {
	plan, realPlan, _ := newPlans[float64, complex128](j.shape, fft.WithBackend(m.Backend))
	a, reals := make([]complex128, j.arrays*plan.Len()), make([]float64, j.arrays*plan.Len())
	return float64(m.Work(func() {
		if j.isReal {
			realPlan.ForwardBatch(a[:j.arrays*realPlan.SpectrumLen()], reals)
		} else {
			plan.ForwardBatch(a)
		}
	}))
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
		{job{false, 64, []int{11}}, job{false, 64, []int{12}}, 1},
		{job{false, 1, []int{13, 64}}, job{false, 1, []int{14, 64}}, 1},
		{job{false, 1, []int{11 * 13 * 16}}, job{false, 1, []int{2304}}, 1.5},
		{job{false, 1, []int{17 * 256}}, job{false, 1, []int{4096}}, 2},
	} {
		if got, rival := c.job.work(m), c.rival.work(m); got == 0 || got > c.most*rival {
			t.Errorf("%v takes %.0f units of work, and %v takes %.0f", c.job, got, c.rival, rival)
		}
	}
}
