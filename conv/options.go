package conv

import (
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/options"
)

// Option changes one setting of a call. The packages built on this one take
// the same options. A function ignores those that do not apply to it, and the
// last of a kind wins.
type Option = options.Option

// WithBackend runs the call on b instead of the default back end.
func WithBackend(b dispatch.Backend) Option { return options.Backend(b) }

// WithWorkers lets a large call use up to n goroutines at a time. With 1 it stays
// on the caller's. The default, and the meaning of n ≤ 0, is GOMAXPROCS.
func WithWorkers(n int) Option { return options.Workers(n) }

// WithMode makes a linear convolution return only a part of its terms.
func WithMode(m Mode) Option { return options.Mode(int(m)) }

// WithTerms makes a linear convolution return just n terms of its full result,
// from a first one: a truncated product, a middle product, or a few lags of a
// correlation. In several dimensions the range holds along each axis. Time and
// memory follow the range and the inputs that reach it.
//
// A range that lies outside the result is an [ErrLength], and one that comes with
// a mode other than [Full] is an [ErrMode].
func WithTerms(from, n int) Option { return options.Terms(from, n) }

// WithBoundary says what a linear convolution finds beyond the ends of a, along
// each axis and however far b reaches. The mode or the range still says which
// terms come out, so with [Same] it filters a signal or an image without dark edges.
//
// Same keeps its alignment. For a b of even length, its terms come one place later
// than those of scipy.ndimage.convolve, which gives the same with origin=-1.
func WithBoundary(b Boundary) Option { return options.Boundary(int(b)) }

// Correlate makes a linear convolution a cross-correlation, as SciPy defines
// it: b is reversed, and conjugated if it is complex. Term k of the full result
// is then the sum of a[i+k-(len(b)-1)]·b[i].
func Correlate() Option { return options.Correlate() }

// Direct makes a floating-point convolution use the direct sum. That takes
// len(a)·len(b) steps, but the error of each term then depends on its own
// products alone.
func Direct() Option { return options.Direct() }

// Mode selects terms of a linear convolution of a and b, as in SciPy.
type Mode int

// The modes. In all of them an empty input gives an empty result.
const (
	// Full, the default, gives all len(a)+len(b)-1 terms.
	Full Mode = iota
	// Same gives the len(a) terms in the middle, from term (len(b)-1)/2.
	Same
	// Valid gives the |len(a)-len(b)|+1 terms in which the shorter input lies
	// wholly within the longer.
	Valid
)

// Boundary is what lies beyond the ends of a signal.
type Boundary int

// The boundaries, shown around the signal a b c. In scipy.ndimage they are called
// constant, reflect, mirror, nearest and wrap.
const (
	// Zeros, the default, is 0 0 | a b c | 0 0.
	Zeros = Boundary(grid.Zeros)
	// Reflect is b a | a b c | c b.
	Reflect = Boundary(grid.Reflect)
	// Mirror is c b | a b c | b a.
	Mirror = Boundary(grid.Mirror)
	// Nearest is a a | a b c | c c.
	Nearest = Boundary(grid.Nearest)
	// Periodic is b c | a b c | a b.
	Periodic = Boundary(grid.Periodic)
)
