package multiplicative

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// An orbit lists indices modulo n in the order of the powers of a generator.
type orbit struct {
	indices   *product.Ring[uint32]
	generator uint32
	limit     int
}

func newOrbit(s options.Settings, n int, generator uint32) orbit {
	return orbit{product.For(s.Backend, uint32(n)), generator, s.Workers}
}

// A transfer is the direction of a move.
type transfer bool

const gather, scatter transfer = false, true

// sharedScatterLen is the length from which goroutines that write all over one
// slice seldom take cache lines from each other.
const sharedScatterLen = 1 << 22

// move copies between plus[t] and a[first·g^t], and between minus[t] and
// a[-first·g^t], where g is the generator and 0 < first < n.
func move[T backend.Word](o orbit, how transfer, a []T, first uint32, plus, minus []T) {
	shares := 2 * len(plus) / share
	if how == scatter && len(a) < sharedScatterLen {
		shares = 1
	}
	if goroutines := workers.Count(o.limit, shares); goroutines > 1 {
		moveInParallel(o, how, a, first, plus, minus, goroutines)
		return
	}
	// The next indices are these times one factor, which the kernels can do.
	const batch = 512
	m, buffer := &o.indices.Modulus, scratch.Get[uint32](min(len(plus), batch))
	indices, factor := buffer.Data, o.generator
	indices[0] = first
	for known := 1; known < len(indices); known *= 2 {
		o.indices.Scale(indices[known:min(2*known, len(indices))], indices, m.Twiddle(factor))
		factor = m.Mul(factor, factor)
	}
	for lo := 0; lo < len(plus); lo += batch {
		if lo > 0 {
			o.indices.Scale(indices, indices, m.Twiddle(factor))
		}
		moveBatch(how, a, indices[:min(batch, len(plus)-lo)], plus[lo:], minus[lo:])
	}
	buffer.Release()
}

func moveBatch[T backend.Word](how transfer, a []T, indices []uint32, plus, minus []T) {
	plus, minus = plus[:len(indices)], minus[:len(indices)]
	if how == gather {
		for t, i := range indices {
			plus[t], minus[t] = a[i], a[len(a)-int(i)]
		}
		return
	}
	for t, i := range indices {
		a[i], a[len(a)-int(i)] = plus[t], minus[t]
	}
}

func moveInParallel[T backend.Word](o orbit, how transfer, a []T, first uint32, plus, minus []T, goroutines int) {
	m, serial := &o.indices.Modulus, orbit{o.indices, o.generator, 1}
	workers.Ranges(goroutines, len(plus), backend.MaxLanes, func(lo, hi int) {
		move(serial, how, a, m.Mul(first, m.Pow(o.generator, uint64(lo))), plus[lo:hi], minus[lo:hi])
	})
}
