package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

// columns transforms down the columns of a strip of n rows.
type columns[F floats.Real] struct {
	n      int
	widths widths[F]
	passes []pass[F]
}

// A pass reads its rows as radix blocks of so many groups. It leaves groups rows,
// each as long as radix of the old ones.
type pass[F floats.Real] struct {
	radix, groups int
	twiddles      bothWays[F]
}

// A strip is some columns of matrices that follow each other.
type strip struct{ dstRow, srcRow, width, matrices int }

// newColumns returns the transform for n > 1 rows that fit passes. The width of a
// typical strip guides the choice of radices.
func (p *planner[F]) newColumns(n, width int, scale float64) *columns[F] {
	c, rest := &columns[F]{n: n, widths: p.widths}, n
	for _, radix := range p.cheapest(n, width).radices {
		next := pass[F]{radix: radix, groups: rest / radix}
		switch {
		case roughPart(radix) > 1:
			next.twiddles = p.primeTwiddles(radix, scale)
		case next.groups == 1 && scale == 1:
			next.twiddles = p.twiddles(0, 1)
		default:
			circle := fftsched.NewCircle(rest)
			next.twiddles = p.twiddles(next.groups*(radix-1), scale)
			for group := range next.groups {
				for k := 1; k < radix; k++ {
					next.twiddles.addRoot(circle.At(group*k), scale)
				}
			}
		}
		c.passes, rest, scale = append(c.passes, next), next.groups, 1
	}
	return c
}

func (p *planner[F]) primeTwiddles(prime int, scale float64) bothWays[F] {
	half, circle := prime/2, fftsched.NewCircle(prime)
	t := p.twiddles(half*half, scale)
	for i := range half * half {
		w := circle.At(-((i/half + 1) * (i%half + 1) % prime))
		t.add(w, w*complex(scale, 0))
	}
	return t
}

// room returns how many numbers transform needs for a strip of a width.
func (c *columns[F]) room(width int) int { return min(len(c.passes)-1, 2) * c.bufferLen(width) }

func (c *columns[F]) bufferLen(width int) int {
	return intmath.RoundUp(c.n*width, backend.TwistColumns)
}

// transform allows dst to be src.
func (c *columns[F]) transform(dst, src, room []number[F], s strip, d direction) {
	if len(c.passes) == 1 {
		c.lonePass(dst, src, s, d)
		return
	}
	size, last := c.bufferLen(s.width), &c.passes[len(c.passes)-1]
	for matrix := range s.matrices {
		from, to, spare := src[matrix*c.n*s.srcRow:], room, room[size:]
		row, width := s.srcRow, s.width
		for i := range c.passes[1:] {
			p := &c.passes[i]
			p.run(c.widths.upTo(width), to, from, d, &backend.Layout{
				DstRow: width, SrcRow: p.groups * row, Width: width,
				DstGroup: p.radix * width, SrcGroup: row, TableGroup: p.radix - 1, Groups: p.groups,
			})
			from, to, spare, row, width = to, spare, to, p.radix*width, p.radix*width
		}
		l := backend.Layout{DstRow: width, SrcRow: width, Width: width, Groups: 1}
		if s.dstRow != s.width {
			l.Groups, l.Width, l.DstGroup, l.SrcGroup = c.n/last.radix, s.width, s.dstRow, s.width
			l.DstRow = l.Groups * s.dstRow
		}
		last.run(c.widths.upTo(l.Width), dst[matrix*c.n*s.dstRow:], from, d, &l)
	}
}

// lonePass cannot repeat columns in place, so it then hands what is left over to
// ever narrower kernels.
func (c *columns[F]) lonePass(dst, src []number[F], s strip, d direction) {
	l := backend.Layout{DstRow: s.dstRow, SrcRow: s.srcRow, DstGroup: c.n * s.dstRow, SrcGroup: c.n * s.srcRow, Groups: s.matrices}
	for done := 0; done < s.width; done += l.Width {
		k := c.widths.upTo(s.width - done)
		if l.Width = s.width - done; &dst[0] == &src[0] {
			l.Width &^= k.Lanes - 1
		}
		c.passes[0].run(k, dst[done:], src[done:], d, &l)
	}
}

func (p *pass[F]) run(k *kernels[F], dst, src []number[F], d direction, l *backend.Layout) {
	switch t := &p.twiddles[d]; {
	case p.radix > backend.MaxRadix || k.Pass[p.radix] == nil:
		for g := range l.Groups {
			k.Prime(dst[g*l.DstGroup:], src[g*l.SrcGroup:], t, l.DstRow, l.SrcRow, l.Width, p.radix/2)
		}
	case p.groups > 1 || t.Scale != 1:
		k.Twiddled[p.radix](dst, src, t, *l)
	default:
		k.Pass[p.radix](dst, src, t, *l)
	}
}

// strips divides the columns of a matrix. The last strip takes the remainder, so
// none is narrow unless the matrix is.
type strips struct{ columns, width, count int }

// newStrips makes strips of whole pairs of cache lines, and wider while they fit
// the first-level cache twice.
func newStrips[F floats.Real](rows, columns int) strips {
	const narrowest, cached = 128, 1 << 14 // bytes
	width := max(cached/rows&^(narrowest-1), narrowest) / sizeOf[F](1)
	return strips{columns, width, max(columns/width, 1)}
}

// at returns the first column of a strip, and its width.
func (s strips) at(strip int) (column, width int) {
	if column = strip * s.width; strip == s.count-1 {
		return column, s.columns - column
	}
	return column, s.width
}

func (s strips) widest() int { return s.columns - (s.count-1)*s.width }
