package conv

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/overlap"
)

// ErrShape means that the shape of an [Array] does not match its data, or does
// not suit the other input.
var ErrShape = errors.New("bad shape")

// Array is a flat slice with a shape. The last index runs fastest, as in NumPy
// and C: with the shape {h, w}, row y and column x is Data[y*w+x]. The product of
// the shape must be len(Data), so an empty shape has one term.
//
// As a dst, an Array only lends the capacity of its two slices, and the zero
// Array always works.
type Array[E uint32 | uint64 | int64 | float32 | float64 | complex64 | complex128] struct {
	Data  []E
	Shape []int
}

// term is what an Array can hold.
type term interface {
	uint32 | uint64 | int64 | float32 | float64 | complex64 | complex128
}

// check refuses a shape that does not match the data. Errors print copies of
// shapes, so that the caller's can stay on the stack.
func (a Array[E]) check() error {
	terms := 1
	if slices.Contains(a.Shape, 0) {
		terms = 0
	}
	for _, n := range a.Shape {
		if n < 0 || n > 0 && terms > math.MaxInt/n {
			return fmt.Errorf("%w: %v; use lengths from 0 whose product fits an int", ErrShape, slices.Clone(a.Shape))
		}
		terms *= n
	}
	if terms != len(a.Data) {
		return fmt.Errorf("%w: %v has %d terms, but the data has %d; make them equal", ErrShape, slices.Clone(a.Shape), terms, len(a.Data))
	}
	return nil
}

func shapesError(a, b []int, advice string) error {
	return fmt.Errorf("%w: %v and %v; %s", ErrShape, slices.Clone(a), slices.Clone(b), advice)
}

func checkPair[E term](a, b Array[E]) error {
	if err := a.check(); err != nil {
		return err
	}
	if err := b.check(); err != nil {
		return err
	}
	if len(a.Shape) != len(b.Shape) {
		return shapesError(a.Shape, b.Shape, "give both as many axes, by adding some of length 1")
	}
	return nil
}

// cyclicShape checks a cyclic convolution, and lists the axes that are longer than 1.
func cyclicShape[E term](shape *grid.Shape, a, b Array[E]) error {
	if err := checkPair(a, b); err != nil {
		return err
	}
	if !slices.Equal(a.Shape, b.Shape) {
		return shapesError(a.Shape, b.Shape, "pad them with zeros to one shape")
	}
	if err := checkCyclic(len(a.Data), len(b.Data)); err != nil {
		return err
	}
	for _, n := range slices.Backward(a.Shape) {
		if n > 1 && len(a.Data) > 0 {
			shape.Add(n)
		}
	}
	return nil
}

// resizeLike returns room for a result with the shape of a.
func resizeLike[E term](dst, a Array[E]) Array[E] {
	return Array[E]{overlap.Resize(dst.Data, len(a.Data)), append(dst.Shape[:0], a.Shape...)}
}
