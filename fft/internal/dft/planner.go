// Package dft plans and runs the Fourier transforms of package fft, in either
// precision.
//
// Vectors hold neighbouring columns of a matrix, so nearly all work is the
// transform down columns, in Stockham's passes: each reads one buffer and writes
// another in such an order that the last leaves the natural one. A contiguous line
// becomes columns by a first pass that also transposes, and the shortest lines
// have one kernel that does everything.
package dft

import (
	"unsafe"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/purego"
)

type direction = backend.Direction

type (
	number[F floats.Real]  = backend.Complex[F]
	kernels[F floats.Real] = backend.FourierKernels[F]
)

var doubles = domain.Load(asm.Fourier64, purego.Fourier[float64]())

// widthsOn returns the kernels of a back end. Those of single precision are not
// loaded as a domain, so that only a program with such a plan links them.
func widthsOn[F floats.Real](set *backend.Set) widths[F] {
	if unsafe.Sizeof(F(0)) == 4 {
		return any(append(asm.Fourier32(set), purego.Fourier[float32]()...)).([]*kernels[F])
	}
	return any(doubles.On(set)).([]*kernels[F])
}

// cellsOn is widthsOn for the kernels of convolutions, of which it returns the widest.
func cellsOn[F floats.Real](set *backend.Set) *backend.FloatKernels[F] {
	if unsafe.Sizeof(F(0)) == 4 {
		return any(append(asm.Floats32(set), purego.Floats[float32, complex64]()...)[0]).(*backend.FloatKernels[F])
	}
	return any(floats.Doubles(set)).(*backend.FloatKernels[F])
}

// A planner builds the parts of one plan. Wherever it takes a scale, that is the
// factor of the inverse transform; the forward one has none.
type planner[F floats.Real] struct {
	widths[F]
	cells *backend.FloatKernels[F]
	// bytes counts the tables so far.
	bytes int
}

func newPlanner[F floats.Real](set *backend.Set) *planner[F] {
	return &planner[F]{widths: widthsOn[F](set), cells: cellsOn[F](set)}
}

const cacheLine = 64

func sizeOf[F floats.Real](numbers int) int { return numbers * int(unsafe.Sizeof(number[F]{})) }

// table returns an empty slice that starts on a cache line, with room for n
// twiddles and the one beyond that kernels may read.
func (p *planner[F]) table(n int) []number[F] {
	room := floats.Numbers[F](scratch.Own[F](2 * (n + 1 + cacheLine/sizeOf[F](1))).Data)
	p.bytes += sizeOf[F](len(room))
	return room[int(-uintptr(unsafe.Pointer(&room[0]))%cacheLine)/sizeOf[F](1):][:0]
}

// bothWays holds the twiddles of a kernel for each direction.
type bothWays[F floats.Real] [backend.Directions]backend.Twiddles[F]

// twiddles returns them with room for so many in each table.
func (p *planner[F]) twiddles(room int, scale float64) (t bothWays[F]) {
	t[backend.Forward] = backend.Twiddles[F]{Sign: number[F]{Re: 1, Im: -1}, Scale: 1}
	t[backend.Inverse] = backend.Twiddles[F]{Sign: number[F]{Re: -1, Im: 1}, Scale: F(scale)}
	if room > 0 {
		t[backend.Forward].Table, t[backend.Inverse].Table = p.table(room), p.table(room)
	}
	return t
}

// add appends a twiddle for each direction.
func (t *bothWays[F]) add(forward, inverse complex128) {
	for d, w := range [...]complex128{forward, inverse} {
		t[d].Table = append(t[d].Table, backend.Round[F](w))
	}
}

// addRoot appends a root of the forward transform, and its scaled conjugate.
func (t *bothWays[F]) addRoot(w complex128, scale float64) {
	t.add(w, complex(real(w)*scale, -imag(w)*scale))
}
