package conv

import (
	"fmt"
	"slices"

	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/montgomery"
)

// Prepared is one side of many modular convolutions, transformed once. It is
// immutable and safe for concurrent use.
type Prepared[T montgomery.Word] struct {
	b        []T
	settings options.Settings
	product  *product.Prepared[T]
}

// Prepare copies and transforms b for use in [Prepared.Mod], which then takes
// two transforms where [Mod] takes three. Inputs of any length will work, and
// those of about typicalLen terms are fastest. The options hold for every call.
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
	typicalLen = max(typicalLen, 1)
	if _, _, err := checkLinear(Mode(s.Mode), typicalLen, len(b)); err != nil {
		return nil, err
	}
	p := &Prepared[T]{b: slices.Clone(b), settings: s}
	if s.Correlate {
		slices.Reverse(p.b)
		p.settings.Correlate = false
	}
	if len(b) > 0 {
		p.product = product.For(s.Backend, m).Prepare(p.b, typicalLen, s.Workers)
	}
	return p, nil
}

// Mod returns what [Mod] does for a and the prepared b. The error is [ErrTooLarge].
func (p *Prepared[T]) Mod(dst, a []T) ([]T, error) {
	var call linearCall[T]
	if err := call.start(dst, a, p.b, &p.settings, false); err != nil {
		return nil, err
	}
	if len(call.full) > 0 {
		p.product.Linear(call.full, a, p.settings.Workers)
	}
	return call.finish(), nil
}
