package fft

import (
	"errors"
	"fmt"
	"slices"

	"github.com/butterfly/butterfly/internal/options"
)

// ErrAxes means that [WithAxes] lists an axis twice, or one that the shape lacks,
// or none for a real transform. Match it with errors.Is.
var ErrAxes = errors.New("bad axes")

// WithAxes transforms along the listed axes only, as NumPy's argument axes does.
// They count from 0, or backwards from -1. An inverse divides by their lengths
// alone, and a real plan halves the one that is listed last.
func WithAxes(axes ...int) Option { return options.Axes(axes) }

// appendAxes appends to an empty slice the axes to transform, counted from 0.
func appendAxes(axes []int, s *options.Settings, rank int) ([]int, error) {
	if s.Axes == nil {
		for axis := range rank {
			axes = append(axes, axis)
		}
		return axes, nil
	}
	for _, listed := range *s.Axes {
		axis := listed
		if axis < 0 {
			axis += rank
		}
		if axis < 0 || axis >= rank {
			return nil, fmt.Errorf("%w: the shape has %d axes, so none is number %d; count from 0, or back from -1", ErrAxes, rank, listed)
		}
		if slices.Contains(axes, axis) {
			return nil, fmt.Errorf("%w: %v has axis %d twice; list each once", ErrAxes, *s.Axes, axis)
		}
		axes = append(axes, axis)
	}
	return axes, nil
}
