// Package options holds the trailing options that the public packages share.
// They are plain values, so passing them does not allocate.
package options

import (
	"slices"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
)

// Option changes one setting of a call. The zero Option changes none.
type Option struct {
	selected field
	backend  *backend.Set
	axes     *[]int
	numbers  [2]int
}

type field uint8

const (
	backendField field = iota + 1
	workersField
	modeField
	correlateField
	directField
	termsField
	boundaryField
	orthonormalField
	unscaledField
	axesField
)

// Settings is what a list of options amounts to.
type Settings struct {
	// Backend is never nil.
	Backend *backend.Set
	// Workers limits the goroutines of a call; 0 means GOMAXPROCS.
	Workers int

	// Mode is a conv.Mode, and Boundary a conv.Boundary.
	Mode, Boundary int
	// If HasTerms is set, a convolution gives so many Terms, From a first one.
	From, Terms                 int
	HasTerms, Correlate, Direct bool

	Orthonormal, Unscaled bool
	// Axes lists those that an FFT transforms; nil means all. A pointer keeps
	// Option comparable.
	Axes *[]int
}

var defaultSet = backend.Ref(dispatch.Default()).Set()

// SetOf returns the kernels of a back end.
func SetOf(b dispatch.Backend) *backend.Set {
	if set := backend.Ref(b).Set(); set != nil {
		return set
	}
	return defaultSet
}

// Backend picks the back end.
func Backend(b dispatch.Backend) Option { return Option{selected: backendField, backend: SetOf(b)} }

// Workers limits the goroutines; n ≤ 0 means GOMAXPROCS.
func Workers(n int) Option { return Option{selected: workersField, numbers: [2]int{max(n, 0)}} }

// Mode picks the part of a linear convolution to return.
func Mode(mode int) Option { return Option{selected: modeField, numbers: [2]int{mode}} }

// Terms picks n terms of a linear convolution, from a first one.
func Terms(from, n int) Option { return Option{selected: termsField, numbers: [2]int{from, n}} }

// Boundary says what lies beyond the ends of a signal.
func Boundary(boundary int) Option { return Option{selected: boundaryField, numbers: [2]int{boundary}} }

// Correlate asks for cross-correlation.
func Correlate() Option { return Option{selected: correlateField} }

// Direct asks for the direct sum.
func Direct() Option { return Option{selected: directField} }

// Orthonormal asks for a transform that keeps norms.
func Orthonormal() Option { return Option{selected: orthonormalField} }

// Unscaled asks for an inverse transform that does not divide by the length.
func Unscaled() Option { return Option{selected: unscaledField} }

// Axes picks the axes to transform.
func Axes(axes []int) Option {
	own := slices.Clone(axes)
	return Option{selected: axesField, axes: &own}
}

// Resolve applies the options in order.
func Resolve(opts []Option) (s Settings) {
	s.Backend = defaultSet
	for i := range opts {
		switch o := &opts[i]; o.selected {
		case backendField:
			s.Backend = o.backend
		case workersField:
			s.Workers = o.numbers[0]
		case modeField:
			s.Mode = o.numbers[0]
		case termsField:
			s.HasTerms, s.From, s.Terms = true, o.numbers[0], o.numbers[1]
		case boundaryField:
			s.Boundary = o.numbers[0]
		case correlateField:
			s.Correlate = true
		case directField:
			s.Direct = true
		case orthonormalField:
			s.Orthonormal = true
		case unscaledField:
			s.Unscaled = true
		case axesField:
			s.Axes = o.axes
		}
	}
	return s
}
