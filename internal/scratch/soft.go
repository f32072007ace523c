package scratch

import (
	"sync"
	"weak"
)

// Soft holds a large value that can be rebuilt. The value stays while it is in
// use, and is freed by the second garbage collection after its last Load.
// Unlike a sync.Pool, it is found from every processor, so it is never built
// twice. The caller synchronises Store with other calls.
type Soft[V any] struct {
	value weak.Pointer[V]
	keep  sync.Pool
}

// Load returns the value, or nil if there is none.
func (s *Soft[V]) Load() *V {
	v := s.value.Value()
	if v != nil {
		s.keep.Get()
		s.keep.Put(v)
	}
	return v
}

// Store replaces the value.
func (s *Soft[V]) Store(v *V) {
	s.value = weak.Make(v)
	s.Load()
}
