package conv

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/butterfly/butterfly/conv/internal/bigconv"
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/options"
)

// BigInt returns the exact convolution of integers of any size, among which nil counts
// as 0. The terms are always new integers: dst only lends its capacity, and may overlap
// the inputs.
//
// Time is O(n log n) for inputs and a result of n words in all, if the terms are of
// like size. A few wide terms, or long stretches of zeros, cost only the products that
// they take part in.
//
// It returns [ErrTooLarge] if the result or a product on the way could take more than
// [MaxLen] words, judging by the lengths of the terms.
//
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [WithBackend] and
// [WithWorkers] apply.
func BigInt(dst, a, b []*big.Int, opts ...Option) ([]*big.Int, error) {
	s := options.Resolve(opts)
	x, err := checkLinear(&s, len(a), len(b))
	if err != nil {
		return nil, err
	}
	if x.N == 0 {
		return dst[:0], nil
	}
	if b = b[x.startB:][:x.LenB]; s.Correlate {
		b = slices.Clone(b)
		slices.Reverse(b)
	}
	if Boundary(s.Boundary) == Zeros {
		a = a[x.startA:][:x.LenA]
	} else {
		extended := make([]*big.Int, x.LenA)
		grid.Extend(extended, a, x.startA, grid.Boundary(s.Boundary))
		a = extended
	}
	plan := bigconv.NewPlan(nat.New(s.Backend, s.Workers), a, b, x.From, x.N)
	if words := plan.Words(); words > MaxLen {
		return nil, fmt.Errorf("%w: %d terms of integers this long need up to %.0f words, more than %d; "+
			"ask for fewer, or split an input into blocks and add the results", ErrTooLarge, x.N, words, MaxLen)
	}
	if cap(dst) < x.N {
		return plan.Run(), nil
	}
	return append(dst[:0], plan.Run()...), nil
}
