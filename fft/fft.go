// Package fft computes discrete Fourier transforms of complex and real data, of
// any length and in any number of dimensions.
//
// Sign, order and scale are NumPy's: the forward transform of n terms is
//
//	X[k] = Σ x[j]·exp(-2πi·jk/n)
//
// and the inverse has the opposite sign and a factor of 1/n. Every length takes
// O(n log n) steps. Those with no prime factor above 13 are the fastest, and a
// large prime factor goes through Bluestein's convolution. The plans whose names
// end in 32 work in single precision.
//
// Plans are immutable and safe for concurrent use, and once warm they do not
// allocate on one goroutine. The last bits of a result may differ between back
// ends. A NaN or an infinity may spread to every term of its transform.
package fft

import (
	"errors"
	"fmt"
	"slices"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/options"
)

// MaxLen is the most terms that a transform may have: 2^28 on 64-bit targets and
// 2^25 on 32-bit ones.
const MaxLen = backend.MaxLen

// ErrLength means that a length is below 1, or that a transform would have more
// than MaxLen terms. Match it with errors.Is.
var ErrLength = errors.New("bad transform length")

// Option changes one setting of a plan. The last of a kind wins.
type Option = options.Option

// WithBackend runs the plan on b instead of the default back end.
func WithBackend(b dispatch.Backend) Option { return options.Backend(b) }

// WithWorkers lets a large transform or batch use up to n goroutines at a
// time, with the same results. The default is 1, and n ≤ 0 means
// GOMAXPROCS.
func WithWorkers(n int) Option { return options.Workers(n) }

func resolve(opts []Option) options.Settings {
	var room [4]Option
	return options.Resolve(append(append(room[:0], WithWorkers(1)), opts...))
}

// count returns how many terms an array of a shape has.
func count(shape []int) (int, error) {
	terms := 1
	for _, n := range shape {
		if n < 1 || n > MaxLen/terms {
			return 0, fmt.Errorf("%w: %s; use lengths from 1, with at most %d terms in all", ErrLength, describe(shape), MaxLen)
		}
		terms *= n
	}
	return terms, nil
}

func describe(shape []int) string {
	if len(shape) == 1 {
		return fmt.Sprint(shape[0])
	}
	return fmt.Sprint("shape ", slices.Clone(shape)) // the copy keeps the argument off the heap
}

// mustBeMade panics if a plan, which has so many terms, is a zero value.
func mustBeMade(terms int, plan, constructor string) {
	if terms == 0 {
		panic("fft: the zero " + plan + " is not usable; get one from fft." + constructor)
	}
}

// suffix ends the names of the plans of a precision, and of their constructors.
func suffix[F floats.Real]() string {
	if floats.Single[F]() {
		return "32"
	}
	return ""
}

// checkLen panics unless a slice has the length that a plan needs.
func checkLen(got, want int) {
	if got != want {
		panic(fmt.Sprintf("fft: the slice has %d terms, but the plan needs %d", got, want))
	}
}

// batchSize returns how many arrays of n terms a slice holds.
func batchSize(length, n int) int {
	if length%n != 0 {
		panic(fmt.Sprintf("fft: the batch has %d terms, but the plan needs a multiple of %d", length, n))
	}
	return length / n
}
