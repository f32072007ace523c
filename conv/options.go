package conv

import (
	"fmt"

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

// window returns the first term of the full result that the mode keeps, and
// how many it keeps.
func (m Mode) window(lenA, lenB int) (from, n int, err error) {
	switch {
	case m < Full || m > Valid:
		return 0, 0, fmt.Errorf("%w: %d; use conv.Full, conv.Same or conv.Valid", ErrMode, int(m))
	case lenA == 0 || lenB == 0:
		return 0, 0, nil
	case m == Same:
		return (lenB - 1) / 2, lenA, nil
	case m == Valid:
		return min(lenA, lenB) - 1, max(lenA, lenB) - min(lenA, lenB) + 1, nil
	}
	return 0, lenA + lenB - 1, nil
}
