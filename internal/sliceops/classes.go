package sliceops

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/purego"
)

// Classes is a domain of modular kernels, for words of both sizes.
type Classes struct {
	narrow domain.Domain[backend.Kernels[uint32]]
	wide   domain.Domain[backend.Kernels[uint64]]
}

// Load is domain.Load for the kernels that two functions of package asm list.
func Load(narrow func(*backend.Set) []*backend.Kernels[uint32], wide func(*backend.Set) []*backend.Kernels[uint64]) *Classes {
	return &Classes{load(narrow), load(wide)}
}

func load[T backend.Word](generated func(*backend.Set) []*backend.Kernels[T]) domain.Domain[backend.Kernels[T]] {
	portable := purego.Modular[T]()
	for _, k := range portable {
		k.Complete()
	}
	return domain.Load(func(s *backend.Set) []*backend.Kernels[T] {
		classes := generated(s)
		for _, k := range classes {
			if i := slices.IndexFunc(portable, func(base *backend.Kernels[T]) bool { return base.Class == k.Class }); i >= 0 {
				k.Extend(portable[i])
			}
			k.Complete()
		}
		return classes
	}, portable)
}

// Of returns the domain for words of type T.
func Of[T backend.Word](c *Classes) domain.Domain[backend.Kernels[T]] {
	return backend.ForWord[T, domain.Domain[backend.Kernels[T]]](&c.narrow, &c.wide)
}

// Select returns the fastest kernels of a back end that accept the modulus m.
func Select[T backend.Word](c *Classes, s *backend.Set, m T) *backend.Kernels[T] {
	return Of[T](c).First(s, func(k *backend.Kernels[T]) bool { return k.Accepts(m) })
}
