package wide

import (
	"math/big"

	"github.com/butterfly/butterfly/dispatch"
)

// Option changes one setting of a plan. The zero Option changes none.
type Option struct{ apply func(*settings) }

type settings struct {
	backend dispatch.Backend
	// root and shift are nil for the defaults.
	root, shift *big.Int
	workers     int
}

// WithRoot uses w, read modulo p, instead of the default root. Its order must
// be exactly n, or 2n for a negacyclic plan.
func WithRoot(w *big.Int) Option {
	w = copyOf(w)
	return Option{func(s *settings) { s.root = w }}
}

// WithCoset evaluates at g times each root, where g is read modulo p and is not
// zero. It costs one more multiplication for each element.
func WithCoset(g *big.Int) Option {
	g = copyOf(g)
	return Option{func(s *settings) { s.shift = g }}
}

// WithBackend runs a plan or a [Modulus] on b instead of the default back end.
func WithBackend(b dispatch.Backend) Option { return Option{func(s *settings) { s.backend = b }} }

// WithWorkers lets a large transform use up to n goroutines, or GOMAXPROCS if
// n ≤ 0. By default a plan stays on the caller's goroutine.
func WithWorkers(n int) Option { return Option{func(s *settings) { s.workers = n }} }

// copyOf reads nil as zero, which is neither a root nor a shift.
func copyOf(x *big.Int) *big.Int {
	if x == nil {
		return new(big.Int)
	}
	return new(big.Int).Set(x)
}

func (s settings) with(opts []Option) settings {
	for _, o := range opts {
		if o.apply != nil {
			o.apply(&s)
		}
	}
	return s
}
