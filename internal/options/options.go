// Package options holds the trailing options that the public packages share.
// They are plain values, so passing them does not allocate.
package options

import (
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
)

// Option changes one setting of a call. The zero Option changes none.
type Option struct {
	changes  Settings
	selected field
}

type field uint8

const (
	backendField field = iota + 1
	workersField
	modeField
	correlateField
	directField
)

// Settings is what a list of options amounts to.
type Settings struct {
	// Backend is never nil.
	Backend *backend.Set
	// Workers limits the goroutines of a call; 0 means GOMAXPROCS.
	Workers int
	// Mode is a conv.Mode.
	Mode              int
	Correlate, Direct bool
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
func Backend(b dispatch.Backend) Option { return Option{Settings{Backend: SetOf(b)}, backendField} }

// Workers limits the goroutines; n ≤ 0 means GOMAXPROCS.
func Workers(n int) Option { return Option{Settings{Workers: max(n, 0)}, workersField} }

// Mode picks the part of a linear convolution to return.
func Mode(mode int) Option { return Option{Settings{Mode: mode}, modeField} }

// Correlate asks for cross-correlation.
func Correlate() Option { return Option{selected: correlateField} }

// Direct asks for the direct sum.
func Direct() Option { return Option{selected: directField} }

// Resolve applies the options in order.
func Resolve(opts []Option) Settings {
	s := Settings{Backend: defaultSet}
	for i := range opts {
		switch o := &opts[i]; o.selected {
		case backendField:
			s.Backend = o.changes.Backend
		case workersField:
			s.Workers = o.changes.Workers
		case modeField:
			s.Mode = o.changes.Mode
		case correlateField:
			s.Correlate = true
		case directField:
			s.Direct = true
		}
	}
	return s
}
