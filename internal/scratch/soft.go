package scratch

import (
	"sync"
	"weak"
)

// Soft holds a large value that can be rebuilt. The value stays while it is in
// use, and is freed by the second garbage collection after its last Load.
// Unlike a sync.Pool, it is found from every processor. It is safe for
// concurrent use.
type Soft[V any] struct {
	mu    sync.Mutex
	value weak.Pointer[V]
	keep  sync.Pool
}

// Load returns the value, or nil if there is none.
func (s *Soft[V]) Load() *V {
	s.mu.Lock()
	defer s.mu.Unlock()
	v := s.value.Value()
	if v != nil {
		s.renew(v)
	}
	return v
}

// Store replaces the value.
func (s *Soft[V]) Store(v *V) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.value.Value() != v {
		s.value = weak.Make(v)
	}
	s.renew(v)
}

func (s *Soft[V]) renew(v *V) {
	s.keep.Get()
	s.keep.Put(v)
}

// Tables holds a Soft value for each size that is a power of two. A large table
// could serve small work too, but then it would never be freed.
type Tables[V any] struct {
	sizes [32]struct {
		building sync.Mutex
		Soft[V]
	}
}

// Get returns the table for a size of 2^log, which it builds if there is none.
// Only those who need that very table wait for it.
func (t *Tables[V]) Get(log int, build func() *V) *V {
	size := &t.sizes[log]
	size.building.Lock()
	defer size.building.Unlock()
	v := size.Load()
	if v == nil {
		v = build()
		size.Store(v)
	}
	return v
}
