package purego

import (
	"math"

	"github.com/butterfly/butterfly/internal/backend"
)

// A floatPass is one call of any floating-point pass.
type floatPass[F backend.Real] struct {
	dst, src, w []backend.Complex[F]
	backend.Layout
	groups    int
	twiddling twiddling
	// inverse takes the rows from the second on in the opposite order.
	inverse bool
	// scale is the twiddle of the first row.
	scale F
}

// twiddling says when a pass multiplies by its twiddles.
type twiddling int

const (
	never twiddling = iota
	before
	after
	afterConjugated
)

func (p *floatPass[F]) run(radix int) {
	switch radix {
	case 2:
		p.radix2()
	case 3:
		p.radix3()
	case 4:
		p.radix4()
	case 5:
		p.radix5()
	case 7:
		p.radix7()
	case 8:
		p.radix8()
	default:
		p.oddRadix(radix)
	}
}

func (p *floatPass[F]) group(g int) (dst, src, w []backend.Complex[F]) {
	return p.dst[g*p.DstGroup:], p.src[g*p.SrcGroup:], p.w[g*p.TableGroup:]
}

// rows returns where row 1 of the source is taken from, and the step to the next.
func (p *floatPass[F]) rows(radix int) (first, step int) {
	if p.inverse {
		return (radix - 1) * p.SrcRow, -p.SrcRow
	}
	return p.SrcRow, p.SrcRow
}

// cross returns x ± y, and crossTurned x ∓ i·y.
func cross[F backend.Real](x, y backend.Complex[F]) (_, _ backend.Complex[F]) {
	return x.Add(y), x.Sub(y)
}

func crossTurned[F backend.Real](x, y backend.Complex[F]) (_, _ backend.Complex[F]) {
	return backend.Complex[F]{Re: x.Re + y.Im, Im: x.Im - y.Re}, backend.Complex[F]{Re: x.Re - y.Im, Im: x.Im + y.Re}
}

// eighth multiplies by exp(-2πi/8).
func eighth[F backend.Real](x backend.Complex[F]) backend.Complex[F] {
	return backend.Complex[F]{Re: x.Re + x.Im, Im: x.Im - x.Re}.Scale(math.Sqrt2 / 2)
}

func (p *floatPass[F]) radix2() {
	for g := range p.groups {
		dst, src, w := p.group(g)
		for i, x := range src[:p.Width] {
			y := src[i+p.SrcRow]
			if p.twiddling == before {
				y = y.Mul(w[0])
			}
			switch x, y = cross(x, y); p.twiddling {
			case after:
				x, y = x.Scale(p.scale), y.Mul(w[0])
			case afterConjugated:
				y = y.MulConj(w[0])
			}
			dst[i], dst[i+p.DstRow] = x, y
		}
	}
}

func (p *floatPass[F]) radix3() {
	first, step := p.rows(3)
	for g := range p.groups {
		dst, src, w := p.group(g)
		for i, x := range src[:p.Width] {
			y, z := src[i+first], src[i+first+step]
			if p.twiddling == before {
				y, z = y.Mul(w[0]), z.Mul(w[1])
			}
			sum, difference := cross(y, z)
			y, z = crossTurned(x.Sub(sum.Scale(0.5)), difference.Scale(F(imag(backend.OddRoots[3][0]))))
			switch x = x.Add(sum); p.twiddling {
			case after:
				x, y, z = x.Scale(p.scale), y.Mul(w[0]), z.Mul(w[1])
			case afterConjugated:
				y, z = y.MulConj(w[0]), z.MulConj(w[1])
			}
			dst[i], dst[i+p.DstRow], dst[i+2*p.DstRow] = x, y, z
		}
	}
}

func (p *floatPass[F]) radix4() {
	first, s := p.rows(4)
	for g, d := 0, p.DstRow; g < p.groups; g++ {
		dst, src, w := p.group(g)
		for i := range p.Width {
			x1, x2, x3 := src[i+first], src[i+first+s], src[i+first+2*s]
			if p.twiddling == before {
				x1, x2, x3 = x1.Mul(w[0]), x2.Mul(w[1]), x3.Mul(w[2])
			}
			x0, x2 := cross(src[i], x2)
			x1, x3 = cross(x1, x3)
			y0, y2 := cross(x0, x1)
			switch y1, y3 := crossTurned(x2, x3); p.twiddling {
			case after:
				dst[i], dst[i+d], dst[i+2*d], dst[i+3*d] = y0.Scale(p.scale), y1.Mul(w[0]), y2.Mul(w[1]), y3.Mul(w[2])
			case afterConjugated:
				dst[i], dst[i+d], dst[i+2*d], dst[i+3*d] = y0, y1.MulConj(w[0]), y2.MulConj(w[1]), y3.MulConj(w[2])
			default:
				dst[i], dst[i+d], dst[i+2*d], dst[i+3*d] = y0, y1, y2, y3
			}
		}
	}
}

// mix returns a·x + b·y.
func mix[F backend.Real](x backend.Complex[F], a F, y backend.Complex[F], b F) backend.Complex[F] {
	return backend.Complex[F]{Re: a*x.Re + b*y.Re, Im: a*x.Im + b*y.Im}
}

func (p *floatPass[F]) radix5() {
	first, s := p.rows(5)
	r1, r2 := oddRoots[F](5)[0], oddRoots[F](5)[1]
	for g, d := 0, p.DstRow; g < p.groups; g++ {
		dst, src, w := p.group(g)
		for i, x := range src[:p.Width] {
			x1, x2, x3, x4 := src[i+first], src[i+first+s], src[i+first+2*s], src[i+first+3*s]
			if p.twiddling == before {
				x1, x2, x3, x4 = x1.Mul(w[0]), x2.Mul(w[1]), x3.Mul(w[2]), x4.Mul(w[3])
			}
			x1, x4 = cross(x1, x4)
			x2, x3 = cross(x2, x3)
			y1, y4 := crossTurned(x.Add(mix(x1, r1.Re, x2, r2.Re)), mix(x4, r1.Im, x3, r2.Im))
			y2, y3 := crossTurned(x.Add(mix(x1, r2.Re, x2, r1.Re)), mix(x4, r2.Im, x3, -r1.Im))
			switch x = x.Add(x1).Add(x2); p.twiddling {
			case after:
				x, y4, y3, y2, y1 = x.Scale(p.scale), y4.Mul(w[3]), y3.Mul(w[2]), y2.Mul(w[1]), y1.Mul(w[0])
			case afterConjugated:
				y4, y3, y2, y1 = y4.MulConj(w[3]), y3.MulConj(w[2]), y2.MulConj(w[1]), y1.MulConj(w[0])
			}
			dst[i], dst[i+d], dst[i+2*d], dst[i+3*d], dst[i+4*d] = x, y1, y2, y3, y4
		}
	}
}

// radix7 is odd with its innermost loops written out.
func (p *floatPass[F]) radix7() {
	first, s := p.rows(7)
	roots := (*[3 * 3]backend.Complex[F])(oddRoots[F](7))
	for g, d := 0, p.DstRow; g < p.groups; g++ {
		dst, src, w := p.group(g)
		for i, x := range src[:p.Width] {
			j := i + first
			x1, x2, x3, x4, x5, x6 := src[j], src[j+s], src[j+2*s], src[j+3*s], src[j+4*s], src[j+5*s]
			if p.twiddling == before {
				x6, x5, x4, x3, x2, x1 = x6.Mul(w[5]), x5.Mul(w[4]), x4.Mul(w[3]), x3.Mul(w[2]), x2.Mul(w[1]), x1.Mul(w[0])
			}
			x1, x6 = cross(x1, x6)
			x2, x5 = cross(x2, x5)
			x3, x4 = cross(x3, x4)
			dst[i] = x.Add(x1).Add(x2.Add(x3)).Scale(p.scale)
			for k := range 3 {
				a, b, c := &roots[3*k], &roots[3*k+1], &roots[3*k+2]
				y, z := crossTurned(x.Add(x1.Scale(a.Re)).Add(mix(x2, b.Re, x3, c.Re)), x6.Scale(a.Im).Add(mix(x5, b.Im, x4, c.Im)))
				switch p.twiddling {
				case after:
					y, z = y.Mul(w[k]), z.Mul(w[5-k])
				case afterConjugated:
					y, z = y.MulConj(w[k]), z.MulConj(w[5-k])
				}
				dst[i+(k+1)*d], dst[i+(6-k)*d] = y, z
			}
		}
	}
}

// radix8 finishes the even terms before it starts on the odd ones, and stores its
// results two by two, since all would not fit the registers.
func (p *floatPass[F]) radix8() {
	first, s := p.rows(8)
	for g, d := 0, p.DstRow; g < p.groups; g++ {
		dst, src, table := p.group(g)
		var w *[7]backend.Complex[F]
		if p.twiddling != never {
			w = (*[7]backend.Complex[F])(table)
		}
		for i := range p.Width {
			j := i + first
			x2, x4, x6 := src[j+s], src[j+3*s], src[j+5*s]
			if p.twiddling == before {
				x2, x4, x6 = x2.Mul(w[1]), x4.Mul(w[3]), x6.Mul(w[5])
			}
			x0, x4 := cross(src[i], x4)
			x2, x6 = cross(x2, x6)
			x0, x2 = cross(x0, x2)
			x4, x6 = crossTurned(x4, x6)
			x1, x3, x5, x7 := src[j], src[j+2*s], src[j+4*s], src[j+6*s]
			if p.twiddling == before {
				x1, x3, x5, x7 = x1.Mul(w[0]), x3.Mul(w[2]), x5.Mul(w[4]), x7.Mul(w[6])
			}
			x1, x5 = cross(x1, x5)
			x3, x7 = cross(x3, x7)
			x1, x3 = cross(x1, x3)
			x5, x7 = crossTurned(x5, x7)
			switch x5, x7 = eighth(x5), eighth(x7); p.twiddling {
			case after:
				dst[i], dst[i+4*d] = x0.Add(x1).Scale(p.scale), x0.Sub(x1).Mul(w[3])
				dst[i+d], dst[i+5*d] = x4.Add(x5).Mul(w[0]), x4.Sub(x5).Mul(w[4])
				x2, x3 = crossTurned(x2, x3)
				dst[i+2*d], dst[i+6*d] = x2.Mul(w[1]), x3.Mul(w[5])
				x6, x7 = crossTurned(x6, x7)
				dst[i+3*d], dst[i+7*d] = x6.Mul(w[2]), x7.Mul(w[6])
			case afterConjugated:
				dst[i], dst[i+4*d] = x0.Add(x1), x0.Sub(x1).MulConj(w[3])
				dst[i+d], dst[i+5*d] = x4.Add(x5).MulConj(w[0]), x4.Sub(x5).MulConj(w[4])
				x2, x3 = crossTurned(x2, x3)
				dst[i+2*d], dst[i+6*d] = x2.MulConj(w[1]), x3.MulConj(w[5])
				x6, x7 = crossTurned(x6, x7)
				dst[i+3*d], dst[i+7*d] = x6.MulConj(w[2]), x7.MulConj(w[6])
			default:
				dst[i], dst[i+4*d] = cross(x0, x1)
				dst[i+d], dst[i+5*d] = cross(x4, x5)
				dst[i+2*d], dst[i+6*d] = crossTurned(x2, x3)
				dst[i+3*d], dst[i+7*d] = crossTurned(x6, x7)
			}
		}
	}
}

func (p *floatPass[F]) oddRadix(radix int) {
	var folded [2 * mostHalf]backend.Complex[F]
	p.odd(oddRoots[F](radix), folded[:radix-1], 1)
}

// odd pairs row j with row radix-j: their sum meets the cosines, and their
// difference the sines. The roots are as for Prime, multiplied by a factor, and
// folded has room for all the rows but one.
func (p *floatPass[F]) odd(roots, folded []backend.Complex[F], factor F) {
	half, last := len(folded)/2, len(folded)-1
	sums, differences := folded[:half], folded[half:][:half]
	first, step := p.rows(len(folded) + 1)
	for g := range p.groups {
		dst, src, w := p.group(g)
		for i, total := range src[:p.Width] {
			constant := total.Scale(factor)
			for j := range sums {
				x, y := src[i+first+j*step], src[i+first+(last-j)*step]
				if p.twiddling == before {
					x, y = x.Mul(w[j]), y.Mul(w[last-j])
				}
				sums[j], differences[j] = cross(x, y)
				total = total.Add(sums[j])
			}
			dst[i] = total.Scale(p.scale)
			for k := range half {
				even, odd := constant, backend.Complex[F]{}
				for j, root := range roots[k*half:][:half] {
					even, odd = even.Add(sums[j].Scale(root.Re)), odd.Add(differences[j].Scale(root.Im))
				}
				x, y := crossTurned(even, odd)
				switch p.twiddling {
				case after:
					x, y = x.Mul(w[k]), y.Mul(w[last-k])
				case afterConjugated:
					x, y = x.MulConj(w[k]), y.MulConj(w[last-k])
				}
				dst[i+(k+1)*p.DstRow], dst[i+(last+1-k)*p.DstRow] = x, y
			}
		}
	}
}
