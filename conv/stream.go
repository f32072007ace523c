package conv

import (
	"fmt"

	"github.com/butterfly/butterfly/conv/internal/floatconv"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/workers"
)

// Stream filters a signal that comes in blocks. All that Process returns,
// followed by what Flush returns, is the convolution of the whole signal with
// the taps. It has the accuracy of [Float64] or [Float32], and treats NaNs and
// infinities alike.
//
// Memory is proportional to the number of taps t. A sample takes O(log t) time
// in blocks of t or more, and on average O(log² t) in blocks of any size.
// A Stream is not safe for concurrent use. Only [NewStream] makes one.
type Stream[E float32 | float64 | complex64 | complex128] struct{ state *floatconv.Stream[E] }

// NewStream prepares a copy of the taps. [Correlate], [Direct], [WithBackend] and
// [WithWorkers] apply. The errors are [ErrLength] for no taps, and [ErrTooLarge]
// for more than MaxLen/8.
func NewStream[E float32 | float64 | complex64 | complex128](taps []E, opts ...Option) (*Stream[E], error) {
	const mostTaps = MaxLen / 8
	switch {
	case len(taps) == 0:
		return nil, fmt.Errorf("%w: 0 taps; give at least one", ErrLength)
	case len(taps) > mostTaps:
		return nil, fmt.Errorf("%w: %d taps are more than %d; split them among streams and add the results",
			ErrTooLarge, len(taps), mostTaps)
	}
	s, kept := options.Resolve(opts), make([]E, len(taps))
	if s.Correlate {
		turn(kept, taps)
	} else {
		workers.Copy(kept, taps)
	}
	return &Stream[E]{floatconv.NewStream(&s, kept)}, nil
}

func (s *Stream[E]) made() *floatconv.Stream[E] {
	if s.state == nil {
		panicZero("Stream", "NewStream")
	}
	return s.state
}

// Process takes the next samples and returns as many terms, with no delay. The
// block may have any length, 0 too, and dst may be the block itself.
func (s *Stream[E]) Process(dst, block []E) []E {
	var out overlap.Output[E]
	s.made().Process(out.InPlace(overlap.Resize(dst, len(block)), block), block)
	return out.Finish()
}

// Flush ends the signal and returns the last len(taps)-1 terms, or none if the
// signal was empty. The stream is then ready for a new signal.
func (s *Stream[E]) Flush(dst []E) []E {
	if dst = overlap.Resize(dst, s.made().TailLen()); len(dst) > 0 {
		s.state.Tail(dst)
	}
	s.Reset()
	return dst
}

// Reset drops the signal so far, and keeps the taps.
func (s *Stream[E]) Reset() { s.made().Reset() }
