package ntt

import (
	"slices"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/sliceops"
	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/purego"
)

var (
	classes      = sliceops.Load(asm.ModularTransforms32, asm.ModularTransforms64)
	interleave32 = domain.Load(asm.Interleave32, purego.Interleave[uint32]())
	interleave64 = domain.Load(asm.Interleave64, purego.Interleave[uint64]())
)

// A transform is an nttsched.Transform or an nttsched.Narrow.
type transform[T montgomery.Word] interface {
	Forward(dst, src []T, reading nttsched.Reading, goroutines int)
	Inverse(dst, src []T, reading nttsched.Reading, goroutines int)
	ForwardBatch(batch [][]T, goroutines int)
	InverseBatch(batch [][]T, goroutines int)
	Run(dst, src []T, task nttsched.Task)
	Extend(dst, values []T, columns, goroutines int)
}

// newTransform picks the lanes and the back end that suit a prime and a length.
// The sibling is nil, or differs only in its shift.
func newTransform[T montgomery.Word](set *backend.Set, p T, at nttsched.Points[T], sibling transform[T]) transform[T] {
	if backend.Bits[T]() == 64 && uint64(p) < 1<<set.NarrowBits && at.Size >= nttsched.MinNarrow {
		e, points := newEngine(set, uint32(p)), nttsched.Points[uint32]{Root: uint32(at.Root), Shift: uint32(at.Shift), Size: at.Size}
		narrow, _ := any(sibling).(nttsched.Narrow)
		return any(nttsched.Narrow{Transform: nttsched.NewTransform(e, e, points, narrow.Transform)}).(transform[T])
	}
	together := newEngine(set, p)
	alone := together
	for at.Size < 2*alone.Kernels.Lanes && set != set.Portable {
		set = below(set)
		alone = newEngine(set, p)
	}
	full, _ := sibling.(*nttsched.Transform[T])
	return nttsched.NewTransform(together, alone, at, full)
}

func newEngine[T montgomery.Word](set *backend.Set, p T) nttsched.Engine[T] {
	interleave := backend.ForWord[T, domain.Domain[backend.InterleaveKernels[T]]](&interleave32, &interleave64)
	return nttsched.Engine[T]{Ops: sliceops.New(classes, set, p), Interleave: interleave.On(set)[0]}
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
