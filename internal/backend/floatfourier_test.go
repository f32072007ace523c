package backend_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/purego"
)

// A fourierRig checks every kernel that takes a radix, of one width in one
// direction, since plans use only those that are cheapest. The tests of package
// fft reach all the others, between guard pages too.
type fourierRig[F backend.Real] struct {
	*fenced[F]
	*backend.FourierKernels[F]
	d backend.Direction
}

func TestFourierKernels(t *testing.T) {
	testkit.InBothWidths(t,
		func(t *testing.T, b dispatch.Backend) { testFourierKernels(t, asm.Fourier32(options.SetOf(b))) },
		func(t *testing.T, b dispatch.Backend) { testFourierKernels(t, asm.Fourier64(options.SetOf(b))) })
}

func testFourierKernels[F backend.Real](t *testing.T, all []*backend.FourierKernels[F]) {
	if all == nil {
		all = purego.Fourier[F]()
	}
	r := fourierRig[F]{fenced: newFenced[F](t)}
	for _, r.FourierKernels = range all {
		for radix := range backend.MaxRadix + 1 {
			for r.d = range backend.Directions {
				r.atEnd = !r.atEnd
				r.passes(radix)
				r.turn(radix)
				r.realTurn(radix)
			}
			r.atEnd = !r.atEnd
		}
		for n := 2 * r.Lanes; n <= backend.MaxDense && r.Dense != nil; n++ {
			if !testing.Short() || n%(2*r.Lanes) < 2 && n <= 4*r.Lanes+1 || n == backend.MaxDense-1 && r.Lanes > 2 {
				r.atEnd, r.d = n%4 < 2, backend.Direction(n/3%2)
				r.dense(n)
			}
		}
	}
}

// term returns term k of the DFT of n terms at a stride.
func (r fourierRig[F]) term(x []complex128, stride, n, k int) (sum complex128) {
	for j := range n {
		sum += x[j*stride] * facing(cmplx.Rect(1, -2*math.Pi*float64(j*k%n)/float64(n)), r.d)
	}
	return sum
}

// twiddles has a random table of a length, and a Scale of 2.
func (r fourierRig[F]) twiddles(n int) *backend.Twiddles[F] {
	sign := F(1 - 2*r.d)
	return &backend.Twiddles[F]{Sign: backend.Complex[F]{Re: sign, Im: -sign}, Scale: 2, Table: r.numbers(n + 1)[:n]}
}

func (r fourierRig[F]) passes(radix int) {
	const groups = 2
	for twiddled, pass := range []backend.FourierPass[F]{r.Pass[radix], r.Twiddled[radix]} {
		if pass == nil {
			continue
		}
		width := r.Lanes + r.random.IntN(r.Lanes+1)
		l := backend.Layout{DstRow: width + 1, SrcRow: groups * width, Width: width, DstGroup: radix * (width + 1), SrcGroup: width, TableGroup: radix - 1}
		dst, src, t := r.numbers(groups*l.DstGroup-1), r.numbers(radix*l.SrcRow), r.twiddles(groups*(radix-1))
		want, x, w := widen(dst), widen(src), widen(t.Table)
		for at := range want {
			if g, k, c := at/l.DstGroup, at/l.DstRow%radix, at%l.DstRow; c < width {
				if want[at] = r.term(x[g*width+c:], l.SrcRow, radix, k); twiddled == 1 {
					want[at] *= slices.Concat([]complex128{2}, w[g*(radix-1):])[k]
				}
			}
		}
		pass(dst, src, t, &l, groups)
		r.near(widen(dst), want, "radix %d on %d lanes, twiddled %d", radix, r.Lanes, twiddled)
	}
}

func (r fourierRig[F]) turn(radix int) {
	if r.Turn[radix] == nil {
		return
	}
	width := r.Lanes + 1 + r.random.IntN(r.Lanes)
	dst, src, t := r.numbers(radix*width), r.numbers(radix*width), r.twiddles(2*(radix-1)*r.Lanes)
	want, x, w := widen(dst), widen(src), widen(t.Table)
	for vector, first := range []int{0, width - r.Lanes} {
		for at := range radix * r.Lanes {
			lane, k, factor := at/radix, at%radix, 2+0i
			if k > 0 {
				factor = w[(vector*(radix-1)+k-1)*r.Lanes+lane]
			}
			want[first*radix+at] = r.term(x[first+lane:], width, radix, k) * factor
		}
	}
	r.Turn[radix](dst, src, t, width)
	r.near(widen(dst), want, "Turn %d on %d lanes", radix, r.Lanes)
}

func (r fourierRig[F]) realTurn(radix int) {
	if r.FromRealTurn[radix] == nil {
		return
	}
	kept, width := radix/2+1, 2*r.Lanes+1+r.random.IntN(2*r.Lanes)
	turned, reals, table := r.numbers(kept*width), r.reals(radix*width), r.twiddles((kept-1)*width).Table
	x, z, w := widenReals(reals), widen(turned), append(slices.Repeat([]complex128{1}, width), widen(table)...)
	if r.d == backend.Forward {
		for at := range z {
			c, k := at/kept, at%kept
			z[at] = r.term(x[c:], width, radix, k) * w[k*width+c]
		}
		r.FromRealTurn[radix](turned, reals, table, width, width)
		r.near(widen(turned), z, "FromRealTurn %d on %d lanes", radix, r.Lanes)
		return
	}
	for c := range width {
		half := make([]complex128, radix)
		for k := range kept {
			half[k] = z[c*kept+k] * cmplx.Conj(w[k*width+c])
		}
		half[0] /= 2
		for j := range radix {
			x[j*width+c] = complex(real(r.term(half, 1, radix, j)), 0)
		}
	}
	r.ToRealTurn[radix](turned, reals, table, width, width)
	r.near(widenReals(reals), x, "ToRealTurn %d on %d lanes", radix, r.Lanes)
}

// dense takes two lines of n terms through each kernel that allows that length.
func (r fourierRig[F]) dense(n int) {
	half := n / 2
	size := backend.DenseSize{Lower: half, Upper: n - half, Row: intmath.RoundUp(half+1, r.Lanes)}
	t, roots := r.twiddles(half*size.Row), make([]complex128, n)
	for k := range roots {
		roots[k] = cmplx.Rect(1, -2*math.Pi*float64(k)/float64(n))
	}
	for i := range t.Table {
		j := i/size.Row + 1
		t.Table[i] = backend.Round[F](roots[j*(i%size.Row)%n] / complex(float64(1+2*j/n), 0))
	}
	t.DenseSize = size
	// transforms gives so many terms of each line's DFT, times a factor.
	transforms := func(x []complex128, terms int, d backend.Direction, factor complex128) []complex128 {
		sums := make([]complex128, 2*terms)
		for i := range sums {
			for j, z := range x[i/terms*n:][:n] {
				sums[i] += factor * z * facing(roots[j*(i%terms)%n], d)
			}
		}
		return sums
	}
	a := r.numbers(2 * n)
	want := transforms(widen(a), n, r.d, 2)
	r.Dense(floats.Reals(a), floats.Reals(a), t, 2)
	r.near(widen(a), want, "Dense %d on %d lanes", n, r.Lanes)
	if half < 2*r.Lanes {
		return
	}
	spectra, reals := r.numbers(2*(half+1)), r.reals(2*n)
	x := widenReals(reals)
	r.FromRealDense(floats.Reals(spectra), reals, t, 2)
	r.near(widen(spectra), transforms(x, half+1, backend.Forward, 1), "FromRealDense %d on %d lanes", n, r.Lanes)
	if spectra[0].Im = F(math.NaN()); n%2 == 0 {
		spectra[half].Im = F(math.NaN())
	}
	clear(reals)
	t.Scale = 2 / F(n)
	r.ToRealDense(reals, floats.Reals(spectra), t, 2)
	r.near(widenReals(reals), x, "ToRealDense %d on %d lanes", n, r.Lanes)
}
