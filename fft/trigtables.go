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
	// One step is 1, and the other at least n. Zeros pad the rows to that.
	inputStep, outputStep int
}

// A rootsKey stands for exp(-2πi·(first + k·step)/order), for each k below the count.
type rootsKey struct{ order, first, step, count int }

var (
	cachedWeights bounded[weightsKey, weights]
	cachedRoots   bounded[rootsKey, []complex128]
)

func weightsOf(waves [backend.Directions]scaledWave, inputStep, outputStep int) *weights {
	key := weightsKey{waves, inputStep, outputStep}
	if known := cachedWeights.load(key); known != nil {
		return known
	}
	size, matrices, circle := waves[0].n*max(inputStep, outputStep), new(weights), fftsched.NewCircle(4*waves[0].period())
	for d, w := range waves {
		matrices[d] = make([]float64, size)
		w.fill(matrices[d], inputStep, outputStep, &circle)
	}
	cachedWeights.store(key, matrices, 16*size)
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
