package ntt

import (
	"fmt"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/montgomery"
)

// Option changes one setting of a plan. The zero Option changes none.
type Option struct{ apply func(*settings) }

type settings struct {
	backend dispatch.Backend
	root    *uint64
	coset   uint64
	columns int
	workers int
}

// WithRoot uses w, read modulo p, instead of the default root. Its order must
// be exactly n, or 2n for a negacyclic plan.
func WithRoot(w uint64) Option { return Option{func(s *settings) { s.root = &w }} }

// WithCoset evaluates at g times each root, for a g that is not 0 modulo p. The
// shift goes into the twiddles, which then take 4n words.
func WithCoset(g uint64) Option { return Option{func(s *settings) { s.coset = g }} }

// WithColumns makes every method take a row-major matrix of n rows and w ≥ 1
// columns, and transform each column. A slice of n elements of an extension
// field of degree w is such a matrix.
func WithColumns(w int) Option { return Option{func(s *settings) { s.columns = w }} }

// WithBackend runs the plan on b instead of the default back end.
func WithBackend(b dispatch.Backend) Option { return Option{func(s *settings) { s.backend = b }} }

// WithWorkers lets a large transform or batch use up to n goroutines, or
// GOMAXPROCS if n ≤ 0. By default a plan stays on the caller's goroutine.
func WithWorkers(n int) Option { return Option{func(s *settings) { s.workers = n }} }

var defaults = settings{coset: 1, columns: 1, workers: 1}

func (s settings) with(opts []Option) settings {
	for _, o := range opts {
		if o.apply != nil {
			o.apply(&s)
		}
	}
	return s
}

// rootOfOrder returns the root for an order that is a power of two dividing p-1.
func (s settings) rootOfOrder(p uint64, order int) (uint64, error) {
	if s.root == nil {
		return montgomery.RootOfUnity(p, uint64(order))
	}
	m, w := backend.NewModulus(p), *s.root%p
	if order == 1 && w == 1 || order > 1 && m.Pow(w, uint64(order/2)) == p-1 {
		return w, nil
	}
	return 0, fmt.Errorf("%w: %d does not have order %d modulo %d; leave out WithRoot to get one that does",
		ErrRoot, *s.root, order, p)
}
