package conv

import (
	"fmt"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/window"
)

// An axis is the work of a linear convolution along one axis: a window on just
// those terms of the inputs that reach the wanted ones. The zero axis has none.
type axis struct {
	window.Window
	// The terms start here in the inputs as they were given, so for a correlation
	// those of b have yet to be turned. Under a boundary, those of a may lie beyond
	// its ends.
	startA, startB int
}

// checkOptions refuses what no lengths could make right.
func checkOptions(s *options.Settings) error {
	switch {
	case uint(s.Mode) > uint(Valid):
		return fmt.Errorf("%w: %d; use conv.Full, conv.Same or conv.Valid", ErrMode, s.Mode)
	case uint(s.Boundary) > uint(Periodic):
		return fmt.Errorf("%w: the boundary %d; use conv.Zeros, Reflect, Mirror, Nearest or Periodic", ErrMode, s.Boundary)
	case s.HasTerms && Mode(s.Mode) != Full:
		return fmt.Errorf("%w: a range counts terms of the full result; give either the range or the mode", ErrMode)
	case s.From < 0 || s.Terms < 0:
		return fmt.Errorf("%w: a range of %d terms from term %d; neither may be negative", ErrLength, s.Terms, s.From)
	}
	return nil
}

// isPlain reports whether the options want all of the full result, and so all of the
// inputs. Working that out axis by axis would show in short calls.
func isPlain(s *options.Settings) bool { return s.Mode|s.Boundary == 0 && !s.HasTerms }

// wantedTerms returns the first term of the full result that checked options keep,
// and how many they keep.
func wantedTerms(s *options.Settings, lenA, lenB int) (from, n int, err error) {
	switch {
	case lenA == 0 || lenB == 0:
	case Mode(s.Mode) == Same:
		return (lenB - 1) / 2, lenA, nil
	case Mode(s.Mode) == Valid:
		return min(lenA, lenB) - 1, max(lenA, lenB) - min(lenA, lenB) + 1, nil
	default:
		n = lenA + lenB - 1
	}
	switch {
	case !s.HasTerms:
		return 0, n, nil
	case s.Terms > n-s.From:
		return 0, 0, fmt.Errorf("%w: a range of %d terms from term %d, but inputs of %d and %d give %d; keep it within those",
			ErrLength, s.Terms, s.From, lenA, lenB, n)
	}
	return s.From, s.Terms, nil
}

// newAxis returns the work for n ≥ 1 wanted terms from a first one.
func newAxis(s *options.Settings, lenA, lenB, from, n int) (x axis) {
	if Boundary(s.Boundary) != Zeros { // every term of b reaches every result
		return axis{Window: window.Window{LenA: n + lenB - 1, LenB: lenB, From: lenB - 1, N: n}, startA: from - lenB + 1}
	}
	x.Window, x.startA, x.startB = window.Window{LenA: lenA, LenB: lenB, From: from, N: n}.Trim()
	if s.Correlate {
		x.startB = lenB - x.startB - x.LenB
	}
	return x
}

// distinctTerms returns after how many of n terms the result repeats, as a does under
// most boundaries.
func distinctTerms(s *options.Settings, lenA, n int) int {
	if period := grid.Boundary(s.Boundary).Period(lenA); period > 0 {
		return min(period, n)
	}
	return n
}

// checkLinear returns the work of a convolution in one dimension, unless its
// options are bad or that work is past the limit.
func checkLinear(s *options.Settings, lenA, lenB int) (axis, error) {
	if err := checkOptions(s); err != nil {
		return axis{}, err
	}
	from, n, err := wantedTerms(s, lenA, lenB)
	if n == 0 {
		return axis{}, err
	}
	x := newAxis(s, lenA, lenB, from, n)
	if x.Cycle() > MaxLen {
		return axis{}, workError(n, x.LenA, x.LenB, x.Cycle())
	}
	return x, nil
}

// workError says what was counted against the limit, in lengths or in shapes.
func workError[Size int | []int](wanted, a, b, cycle Size) error {
	return fmt.Errorf("%w: the %v wanted depend on %v of a and %v of b, whose product needs room for %v, more than %d in all; "+
		"ask for fewer, or split an input into blocks and add the results", ErrTooLarge, wanted, a, b, cycle, MaxLen)
}
