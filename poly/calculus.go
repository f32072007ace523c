package poly

import "github.com/butterfly/butterfly/internal/overlap"

// Derivative returns f': len(f)-1 terms, or none if f is empty. Time is O(len(f)).
func (r *Ring[T]) Derivative(dst, f []T) []T {
	r.mustBeMade()
	terms := r.load(tail(f, 1))
	dst = overlap.Resize(dst, len(terms.Data))
	r.timesIndex(dst, terms.Data, 1)
	terms.Release()
	return dst
}

// Integral returns the g with g' = f and g(0) = 0: len(f)+1 terms. Time is
// O(len(f)). The error is [ErrCharacteristic], if that is more than p terms.
func (r *Ring[T]) Integral(dst, f []T) ([]T, error) {
	r.mustBeMade()
	if err := r.checkCharacteristic(len(f) + 1); err != nil {
		return nil, err
	}
	terms := r.load(f)
	dst = overlap.Resize(dst, len(f)+1)
	dst[0] = 0
	r.ops.Mul(dst[1:], terms.Data, r.inversesBelow(len(dst))[1:])
	terms.Release()
	return dst, nil
}
