// Package vector links all the modular kernels, and gives slice arithmetic on them.
// It is apart from sliceops because ntt, which imports that, links only the transforms.
package vector

import (
	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/internal/sliceops"
)

var classes = sliceops.Load(asm.Modular32, asm.Modular64)

// Ops is slice arithmetic modulo one modulus on one back end.
type Ops[T backend.Word] = sliceops.Ops[T]

// New returns the arithmetic modulo m ≥ 1.
func New[T backend.Word](set *backend.Set, m T) *Ops[T] { return sliceops.New(classes, set, m) }

// Classes returns the domain of the modular kernels for words of type T.
func Classes[T backend.Word]() domain.Domain[backend.Kernels[T]] { return sliceops.Of[T](classes) }

// Select returns the fastest kernels of a back end that accept the modulus m.
func Select[T backend.Word](s *backend.Set, m T) *backend.Kernels[T] {
	return sliceops.Select(classes, s, m)
}
