package benchmarks

import (
	"fmt"

	"github.com/butterfly/butterfly/fft"
)

// A trigWork is one cosine or sine transform.
type trigWork struct {
	sine  bool
	kind  int
	shape []int
}

// fftwTrig is set in builds with the tag "native". It returns a transform from src to dst.
var fftwTrig func(trigWork) (dst, src []float64, run func())

func (w trigWork) String() string {
	name := fmt.Sprintf("DCT-%d, %d", w.kind, w.shape[0])
	if w.sine {
		name = "DST" + name[len("DCT"):]
	}
	for _, n := range w.shape[1:] {
		name += fmt.Sprint(" x ", n)
	}
	return name
}

func (w trigWork) plan() *fft.TrigPlan {
	if w.sine {
		return must(fft.NewDSTND(w.kind, w.shape))
	}
	return must(fft.NewDCTND(w.kind, w.shape))
}

// trigWorks lists every kind of transform of a shape.
func trigWorks(shape ...int) (all []trigWork) {
	for i := range 8 {
		all = append(all, trigWork{i >= 4, 1 + i%4, shape})
	}
	return all
}

// timed transforms zeros, because anything else would grow to infinity in place.
func (w trigWork) timed(faster float64) Case {
	return Case{w.String(), func() []Contender {
		plan := w.plan()
		a := make([]float64, plan.Len())
		contenders := []Contender{{Name: "fft", Run: func() { plan.Forward(a) }}}
		if fftwTrig != nil {
			_, _, run := fftwTrig(w)
			contenders = append(contenders, Contender{Name: "FFTW", Run: run, Peer: true, Faster: faster})
		}
		return contenders
	}}
}

func init() {
	var cases []Case
	for _, shape := range [][]int{{32}, {1024}, {32, 32}} {
		for _, w := range trigWorks(shape...) {
			cases = append(cases, w.timed(1))
		}
	}
	for _, shape := range [][]int{{8, 8}, {128}, {512, 512}} {
		cases = append(cases, trigWork{kind: 2, shape: shape}.timed(0))
	}
	register(Suite{
		Order: 53, Name: "trig", Title: "Cosine and sine transforms", Cases: cases,
		Method: "One forward transform in double precision, in place. FFTW has r2r plans by `FFTW_MEASURE`, and works out of place.",
	})
}
