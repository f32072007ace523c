package vector

import (
	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/purego"
)

var (
	classes32 = load(asm.Modular32)
	classes64 = load(asm.Modular64)
)

func load[T backend.Word](generated func(*backend.Set) []*backend.Kernels[T]) domain.Domain[backend.Kernels[T]] {
	complete := func(classes []*backend.Kernels[T]) []*backend.Kernels[T] {
		for _, k := range classes {
			k.Complete()
		}
		return classes
	}
	return domain.Load(func(s *backend.Set) []*backend.Kernels[T] { return complete(generated(s)) }, complete(purego.Modular[T]()))
}

// Classes returns the domain of the modular kernels for words of type T.
func Classes[T backend.Word]() domain.Domain[backend.Kernels[T]] {
	return backend.ForWord[T, domain.Domain[backend.Kernels[T]]](&classes32, &classes64)
}

// Select returns the fastest kernels of a back end that accept the modulus m.
func Select[T backend.Word](s *backend.Set, m T) *backend.Kernels[T] {
	return Classes[T]().First(s, func(k *backend.Kernels[T]) bool { return k.Accepts(m) })
}
