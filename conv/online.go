package conv

import (
	"fmt"

	"github.com/butterfly/butterfly/conv/internal/relaxed"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/montgomery"
)

// Online is a modular convolution whose inputs arrive a term at a time, so that
// each may depend on the results so far. It is also called relaxed
// multiplication. It is not safe for concurrent use. Only [NewOnline] makes one.
type Online[T montgomery.Word] struct{ product *relaxed.Product[T] }

// NewOnline returns a convolution modulo any m from 1, for up to n terms. They
// take O(n log² n) time in all, and O(n) memory. [WithBackend] and [WithWorkers]
// apply.
//
// The errors are [ErrModulus] for m = 0, [ErrLength] for a negative n and
// [ErrTooLarge] for n past MaxLen/2.
func NewOnline[T montgomery.Word](n int, m T, opts ...Option) (*Online[T], error) {
	if err := checkOnline(n, m); err != nil {
		return nil, err
	}
	s := options.Resolve(opts)
	return &Online[T]{relaxed.New(product.For(s.Backend, m), n, s.Workers)}, nil
}

func (o *Online[T]) made() *relaxed.Product[T] {
	if o.product == nil {
		panicZero("Online", "NewOnline")
	}
	return o.product
}

// Push takes the next terms a[k] and b[k], from k = 0, and returns
// c[k] = Σ a[i]·b[k-i]. Most calls are quick, and a few do O(k log k) work for
// the others. It panics after the n terms that [NewOnline] was given.
func (o *Online[T]) Push(a, b T) T { return o.made().Push(a, b) }

// Reset goes back to k = 0 and keeps the memory, so that the next terms do not
// allocate.
func (o *Online[T]) Reset() { o.made().Reset() }

// SemiOnline is [Online] with b known in advance, which saves work. It is
// not safe for concurrent use. Only [NewSemiOnline] makes one.
type SemiOnline[T montgomery.Word] struct{ product *relaxed.Product[T] }

// NewSemiOnline returns a convolution with a copy of b, for up to n terms. Any
// length of b will do, 0 too: zeros follow it. If it has l terms, n pushes take
// O(n log² l) time. [WithBackend] and [WithWorkers] apply, and the errors are
// those of [NewOnline].
func NewSemiOnline[T montgomery.Word](b []T, n int, m T, opts ...Option) (*SemiOnline[T], error) {
	if err := checkOnline(n, m); err != nil {
		return nil, err
	}
	s := options.Resolve(opts)
	return &SemiOnline[T]{relaxed.NewKnown(product.For(s.Backend, m), b, n, s.Workers)}, nil
}

func (o *SemiOnline[T]) made() *relaxed.Product[T] {
	if o.product == nil {
		panicZero("SemiOnline", "NewSemiOnline")
	}
	return o.product
}

// Push takes the next term a[k], from k = 0, and returns c[k] = Σ a[i]·b[k-i].
// It panics after the n terms that [NewSemiOnline] was given.
func (o *SemiOnline[T]) Push(a T) T { return o.made().Push(a, 0) }

// Reset goes back to k = 0 with the same b. It keeps the transforms of b, and
// the memory, so that the next terms do not allocate.
func (o *SemiOnline[T]) Reset() { o.made().Reset() }

func checkOnline[T montgomery.Word](n int, m T) error {
	switch {
	case m == 0:
		return errZeroModulus
	case n < 0:
		return fmt.Errorf("%w: %d terms; give the most that will be pushed", ErrLength, n)
	case n > MaxLen/2:
		return fmt.Errorf("%w: %d; an online convolution takes at most %d", ErrTooLarge, n, MaxLen/2)
	}
	return nil
}
