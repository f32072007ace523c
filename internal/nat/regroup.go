package nat

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/workers"
)

// regroupStep is a number of limbs that fill whole words, whatever their width.
const regroupStep = 1 << 10

// regroup calls convert, which is toLimbs or toWords, on runs of limbs and the
// words with the same bits. There are limbs for all words, and perhaps one more.
func regroup[T backend.Word](convert func(limbs, words []T, width int), limbs, words []T, width, goroutines int) {
	if goroutines == 1 {
		convert(limbs, words, width)
		return
	}
	workers.Ranges(goroutines, len(limbs), regroupStep, func(lo, hi int) {
		from, to := min(lo/backend.Bits[T]()*width, len(words)), len(words)
		if hi < len(limbs) {
			to = min(hi/backend.Bits[T]()*width, to)
		}
		convert(limbs[lo:hi], words[from:to], width)
	})
}

// toLimbs cuts words into limbs of a width, which is more than half a word.
func toLimbs[T backend.Word](limbs, words []T, width int) {
	spare, mask := backend.Bits[T]()-width, T(1)<<width-1
	var rest T // so many bits, fewer than width, that earlier words have left
	held, k := 0, 0
	for _, word := range words {
		limbs[k] = (rest | word<<(held&63)) & mask
		rest, held, k = word>>((width-held)&63), held+spare, k+1
		if held >= width {
			limbs[k] = rest & mask
			rest, held, k = rest>>(width&63), held-width, k+1
		}
	}
	if k < len(limbs) {
		limbs[k] = rest
	}
}

// toWords undoes toLimbs.
func toWords[T backend.Word](limbs, words []T, width int) {
	spare := backend.Bits[T]() - width
	var rest T // so many bits that earlier limbs have left
	held, k := 0, 0
	for i := range words {
		if held < spare {
			rest, held, k = rest|limbs[k]<<(held&63), held+width, k+1
		}
		words[i] = rest | limbs[k]<<(held&63)
		rest, held, k = limbs[k]>>((spare+width-held)&63), held-spare, k+1
	}
}
