package multiplicative

import (
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/vector"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// GCD returns the terms c[k] = Σ a[i]·b[j] over gcd(i, j) = k, modulo m, in
// O(n log log n) time.
//
// [conv.WithBackend] and [conv.WithWorkers] apply.
func GCD[T montgomery.Word](dst, a, b []T, m T, opts ...conv.Option) ([]T, error) {
	return convolve(dst, a, b, m, overMultiples, opts)
}

// LCM returns the terms c[k] = Σ a[i]·b[j] over lcm(i, j) = k, modulo m, in
// O(n log log n) time. Pairs whose least common multiple is n or more drop out.
//
// [conv.WithBackend] and [conv.WithWorkers] apply.
func LCM[T montgomery.Word](dst, a, b []T, m T, opts ...conv.Option) ([]T, error) {
	return convolve(dst, a, b, m, overDivisors, opts)
}

// DivisorZeta returns the terms c[k] = Σ a[d] over the divisors d of k, modulo
// m, in O(n log log n) time.
//
// [conv.WithBackend] and [conv.WithWorkers] apply.
func DivisorZeta[T montgomery.Word](dst, a []T, m T, opts ...conv.Option) ([]T, error) {
	return transform(dst, a, m, overDivisors, zeta, opts)
}

// DivisorMobius undoes [DivisorZeta] in O(n log log n) time: c[k] = Σ μ(k/d)·a[d].
//
// [conv.WithBackend] and [conv.WithWorkers] apply.
func DivisorMobius[T montgomery.Word](dst, a []T, m T, opts ...conv.Option) ([]T, error) {
	return transform(dst, a, m, overDivisors, mobius, opts)
}

// MultipleZeta returns the terms c[k] = Σ a[i] over the multiples i of k with
// 0 < i < n, modulo m, in O(n log log n) time.
//
// [conv.WithBackend] and [conv.WithWorkers] apply.
func MultipleZeta[T montgomery.Word](dst, a []T, m T, opts ...conv.Option) ([]T, error) {
	return transform(dst, a, m, overMultiples, zeta, opts)
}

// MultipleMobius undoes [MultipleZeta] in O(n log log n) time: c[k] = Σ μ(i/k)·a[i].
//
// [conv.WithBackend] and [conv.WithWorkers] apply.
func MultipleMobius[T montgomery.Word](dst, a []T, m T, opts ...conv.Option) ([]T, error) {
	return transform(dst, a, m, overMultiples, mobius, opts)
}

func transform[T montgomery.Word](dst, a []T, m T, over relation, kind direction, opts []conv.Option) ([]T, error) {
	c, err := start(dst, a, a, m, opts)
	if err != nil {
		return nil, err
	}
	transformTo(c.Ops, c.out, a, over, kind, c.limit)
	return c.finish(), nil
}

func convolve[T montgomery.Word](dst, a, b []T, m T, over relation, opts []conv.Option) ([]T, error) {
	c, err := start(dst, a, b, m, opts)
	if err != nil {
		return nil, err
	}
	x, y := c.out, c.out
	var second scratch.Buffer[T]
	if overlap.Same(a, b) {
		transformTo(c.Ops, x, a, over, zeta, c.limit)
	} else {
		second = scratch.Get[T](len(b))
		y = second.Data
		if goroutines := workers.Count(c.limit, len(a)/sweepShare); goroutines > 1 {
			zetasInParallel(c.Ops, [2][]T{x, y}, [2][]T{a, b}, over, goroutines)
		} else {
			transformTo(c.Ops, y, b, over, zeta, 1)
			transformTo(c.Ops, x, a, over, zeta, 1)
		}
	}
	c.Mul(x, x, y)
	second.Release()
	runSweep(c.Ops, x, over, mobius, c.limit)
	return c.finish(), nil
}

// transformTo sets dst to the transform of any words a.
func transformTo[T montgomery.Word](ops *vector.Ops[T], dst, a []T, over relation, kind direction, limit int) {
	ops.Reduce(dst, a)
	runSweep(ops, dst, over, kind, limit)
}

// zetasInParallel gives each input half of the goroutines.
func zetasInParallel[T montgomery.Word](ops *vector.Ops[T], dst, inputs [2][]T, over relation, goroutines int) {
	workers.Each(2, 2, func(i int) { transformTo(ops, dst[i], inputs[i], over, zeta, (goroutines+i)/2) })
}
