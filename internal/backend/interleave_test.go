package backend_test

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/purego"
)

func TestInterleaveKernels(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		testInterleave(t, slices.Concat(asm.Interleave32(options.SetOf(b)), purego.Interleave[uint32]())[0])
		testInterleave(t, slices.Concat(asm.Interleave64(options.SetOf(b)), purego.Interleave[uint64]())[0])
	})
}

func testInterleave[T backend.Word](t *testing.T, k *backend.InterleaveKernels[T]) {
	r, first, second := testkit.Rand(1), testkit.NewFence[T](t, fencedWords), testkit.NewFence[T](t, fencedWords)
	for width := 2; width <= backend.MaxInterleaved; width++ {
		for _, atEnd := range []bool{false, true} {
			testCopyRows(t, k, width, first.Place(make([]T, 2*width+intmath.RoundUp(width, k.Lanes)), atEnd))
			if width%max(k.Lanes, 4) == 0 {
				continue
			}
			rows := 2 * k.Lanes * (1 + r.IntN(3))
			stride := rows + r.IntN(3)
			matrix, want := testkit.Residues[T](r, rows*width, 0), make([]T, (width-1)*stride+rows)
			columns := second.Place(want, atEnd)
			for i, x := range matrix {
				want[i%width*stride+i/width] = x
			}
			k.Separate[width](first.Place(matrix, atEnd), columns, stride)
			testkit.Equal(t, columns, want, "Separate of %d columns", width)
			got := first.Place(make([]T, len(matrix)), atEnd)
			k.Interleave[width](got, columns, stride)
			testkit.Equal(t, got, matrix, "Interleave of %d columns", width)
		}
	}
}

// testCopyRows packs three padded rows, each over the padding of the one before.
func testCopyRows[T backend.Word](t *testing.T, k *backend.InterleaveKernels[T], width int, got []T) {
	whole := intmath.RoundUp(width, k.Lanes)
	padded := testkit.Residues[T](testkit.Rand(2), 3*whole, 0)
	k.CopyRows(got, padded, width, whole, whole, 3)
	testkit.Equal(t, got, slices.Concat(padded[:width], padded[whole:][:width], padded[2*whole:]), "CopyRows of %d columns", width)
}
