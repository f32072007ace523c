package fft

import (
	"sync"

	"github.com/butterfly/butterfly/fft/internal/dft"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
)

const (
	// cacheBytes bounds the tables in each cache, of which a plan may take a quarter.
	cacheBytes = 1 << 22
	// planBytes is what a plan is charged besides its tables.
	planBytes = 1 << 12
	// cachedRank is the most axes that a plan in a cache has.
	cachedRank = 4
)

// A cache keeps small plans of one type, because programs make them for every call.
type cache[P any] struct{ bounded[planKey, P] }

// bounded is a map of at most cacheBytes. Its lock is never held while a plan is
// built, so two goroutines may build the same.
type bounded[K comparable, P any] struct {
	mu    sync.RWMutex
	plans map[K]cached[P]
	bytes int
}

type cached[P any] struct {
	plan  *P
	bytes int
}

// A planKey is a dft.Spec that can be compared. Unused places are zero.
type planKey struct {
	backend *backend.Set
	shape   [cachedRank]int32
	// axes holds 1 more than each index.
	axes     [cachedRank]uint8
	unscaled uint32 // a bool would leave padding, and slow the hash
}

// get returns the plan for a shape, which build makes if it is not in the cache.
func (c *cache[P]) get(shape []int, s *options.Settings, build func(dft.Spec) (plan *P, bytes int)) (*P, error) {
	var room [cachedRank]int
	axes, err := appendAxes(room[:0], s, len(shape))
	if err != nil {
		return nil, err
	}
	key, fits := planKey{backend: s.Backend}, len(shape) <= cachedRank
	if fits {
		key.set(shape, axes, s.Unscaled)
		if plan := c.load(key); plan != nil {
			return plan, nil
		}
	}
	// The copies keep the arguments off the heap when the plan is found.
	plan, bytes := build(dft.Spec{Backend: s.Backend, Shape: append([]int{}, shape...), Axes: append([]int{}, axes...), Unscaled: s.Unscaled})
	if fits {
		c.store(key, plan, bytes)
	}
	return plan, nil
}

func (k *planKey) set(shape, axes []int, unscaled bool) {
	for i, n := range shape {
		k.shape[i] = int32(n)
	}
	for i, axis := range axes {
		k.axes[i] = uint8(axis + 1)
	}
	if unscaled {
		k.unscaled = 1
	}
}

func (c *bounded[K, P]) load(key K) *P {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.plans[key].plan
}

// store keeps a plan if it is small, and makes room by dropping others at random.
func (c *bounded[K, P]) store(key K, plan *P, bytes int) {
	entry := cached[P]{plan, bytes + planBytes}
	if entry.bytes > cacheBytes/4 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.plans == nil {
		c.plans = map[K]cached[P]{}
	}
	c.bytes += entry.bytes - c.plans[key].bytes
	delete(c.plans, key)
	for other, old := range c.plans {
		if c.bytes <= cacheBytes {
			break
		}
		c.bytes -= old.bytes
		delete(c.plans, other)
	}
	c.plans[key] = entry
}
