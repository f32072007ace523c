package ntt

import (
	"slices"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/sliceops"
	"github.com/butterfly/butterfly/montgomery"
)

var classes = sliceops.Load(asm.ModularTransforms32, asm.ModularTransforms64)

// A transform is an nttsched.Transform or an nttsched.Narrow.
type transform[T montgomery.Word] interface {
	Forward(dst, src []T, reading nttsched.Reading, goroutines int)
	Inverse(dst, src []T, reading nttsched.Reading, goroutines int)
	ForwardBatch(batch [][]T, goroutines int)
	InverseBatch(batch [][]T, goroutines int)
}

// newTransform picks the lanes and the back end that suit a prime and a length.
func newTransform[T montgomery.Word](set *backend.Set, p, root T, node, n int) transform[T] {
	if backend.Bits[T]() == 64 && uint64(p) < 1<<set.NarrowBits && n >= nttsched.MinNarrow {
		ops := sliceops.New(classes, set, uint32(p))
		return any(nttsched.Narrow{Transform: nttsched.NewTransform(ops, ops, uint32(root), node, n)}).(transform[T])
	}
	ops := sliceops.New(classes, set, p)
	alone := ops
	for n < 2*alone.Kernels.Lanes && set != set.Portable {
		set = below(set)
		alone = sliceops.New(classes, set, p)
	}
	return nttsched.NewTransform(ops, alone, root, node, n)
}

// below returns the next slower back end, whose vectors may be shorter.
func below(set *backend.Set) *backend.Set {
	all := dispatch.Backends()
	i := slices.IndexFunc(all, func(b dispatch.Backend) bool { return b.Name() == set.Name })
	if i <= 1 {
		return set.Portable
	}
	return options.SetOf(all[i-1])
}
