package conv

import (
	"fmt"
	"math"
	"slices"

	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/montgomery"
)

// Prepared is one side of many modular convolutions, transformed once. It is
// immutable and safe for concurrent use. Only [Prepare] makes one.
type Prepared[T montgomery.Word] struct {
	b        []T
	settings options.Settings
	product  *product.Prepared[T]
}

// Prepare copies and transforms b for use in [Prepared.Mod], which then takes
// two transforms where [Mod] takes three. Inputs of any length will work, and
// those of about typicalLen terms are fastest.
//
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [WithBackend] and
// [WithWorkers] apply, to every call.
//
// The errors are those of Mod, and [ErrLength] for a negative typicalLen.
func Prepare[T montgomery.Word](b []T, m T, typicalLen int, opts ...Option) (*Prepared[T], error) {
	s := options.Resolve(opts)
	if m == 0 {
		return nil, errZeroModulus
	}
	if typicalLen < 0 {
		return nil, fmt.Errorf("%w: a typical length of %d; give that of the inputs to come", ErrLength, typicalLen)
	}
	if err := checkOptions(&s); err != nil {
		return nil, err
	}
	// A typical length is only a hint, so it grows until the range exists.
	shortest := min(s.From, math.MaxInt/4) + min(s.Terms, math.MaxInt/4) - len(b) + 1
	typicalLen = min(max(typicalLen, shortest, 1), math.MaxInt/2)
	unturned := s
	unturned.Correlate = false
	typical, err := checkLinear(&unturned, typicalLen, len(b))
	if err != nil && len(b) > 0 {
		return nil, err
	}
	p := &Prepared[T]{b: slices.Clone(b), settings: unturned}
	if s.Correlate {
		slices.Reverse(p.b)
	}
	if typical.N > 0 {
		typical.LenB, typical.From = len(b), typical.From+typical.startB
		p.product = product.For(s.Backend, m).Prepare(p.b, typical.Window, s.Workers)
	}
	return p, nil
}

// Mod returns what [Mod] does for a and the prepared b. The errors are
// [ErrTooLarge], and [ErrLength] for a range that lies outside the result.
func (p *Prepared[T]) Mod(dst, a []T) ([]T, error) {
	if p.settings.Backend == nil {
		panicZero("Prepared", "Prepare")
	}
	var call linearCall[T]
	if err := call.start(dst, a, p.b, &p.settings); err != nil {
		return nil, err
	}
	if len(call.dst) > 0 {
		p.product.Terms(call.dst, call.from+call.startB, call.a.Data, p.settings.Workers)
	}
	return call.finish(), nil
}
