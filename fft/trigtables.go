package fft

import (
	"math"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/scratch"
)

// weights holds the n × n matrix of a wave for each direction.
type weights [backend.Directions][]float64

type weightsKey struct {
	waves [backend.Directions]scaledWave
	// byRows gives each output a row, where otherwise each input has one.
	byRows bool
}

// A rootsKey stands for exp(-2πi·(first + k·step)/order), for each k below the count.
type rootsKey struct{ order, first, step, count int }

var (
	cachedWeights bounded[weightsKey, weights]
	cachedRoots   bounded[rootsKey, []complex128]
)

func weightsOf(waves [backend.Directions]scaledWave, byRows bool) *weights {
	key := weightsKey{waves, byRows}
	if known := cachedWeights.load(key); known != nil {
		return known
	}
	n, matrices := waves[0].n, new(weights)
	circle, inputStep, outputStep := fftsched.NewCircle(4*waves[0].period()), n, 1
	if byRows {
		inputStep, outputStep = 1, n
	}
	for d, w := range waves {
		matrices[d] = scratch.Own[float64](n * n).Data
		w.fill(matrices[d], inputStep, outputStep, &circle)
	}
	cachedWeights.store(key, matrices, 16*n*n)
	return matrices
}

// fill sets the weight of input j in output k, at j·inputStep + k·outputStep of a
// matrix. The circle has the order 4·period.
func (w scaledWave) fill(matrix []float64, inputStep, outputStep int, circle *fftsched.Circle) {
	outputs, order := w.transposed(), 4*w.period()
	for j := range w.n {
		for k := range w.n {
			root := circle.At(w.position(j) * outputs.position(k) % order)
			weight, square := real(root), 4.0
			if w.sine {
				weight = -imag(root)
			}
			if w.onMirror(j) {
				square /= 2
			}
			if w.orthonormal && outputs.onMirror(k) || !w.orthonormal && w.onMirror(j) {
				square /= 2
			}
			matrix[j*inputStep+k*outputStep] = weight * math.Sqrt(square) * w.scale
		}
	}
}

func roots(order, first, step, count int) []complex128 {
	key := rootsKey{order, first, step, count}
	if known := cachedRoots.load(key); known != nil {
		return *known
	}
	table, circle := scratch.Own[complex128](count).Data, fftsched.NewCircle(order)
	for k := range table {
		table[k] = circle.At(first + k*step)
	}
	cachedRoots.store(key, &table, 16*count)
	return table
}
