package main

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// palette is Okabe and Ito's, which survives colour blindness, less its yellow.
var palette = []color.NRGBA{
	{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
	{230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255},
}

var shapes = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.CrossGlyph{}}

// styled returns the points as the line of that index. The counts of colours and
// shapes have no common factor, so 35 lines all differ.
func styled(index int, points plotter.XYs) (*plotter.Line, *plotter.Scatter) {
	colour := palette[index%len(palette)]
	return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: colour, Width: 1.5}},
		&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: colour, Radius: 2.5, Shape: shapes[index%len(shapes)]}}
}

// newPanel draws a workload against log₂ of its size.
func newPanel(workload name, lines []line) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = string(workload), "n", "butterflies/s"
	p.X.Label.TextStyle.Font.Size, p.Y.Label.TextStyle.Font.Size = 10, 10
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{Y: 230}
	p.Add(grid)

	var marks cacheMarks
	for i, l := range lines {
		curve := l.curve(workload)
		if len(curve) == 0 {
			continue
		}
		var points plotter.XYs
		for _, x := range curve {
			points = append(points, plotter.XY{X: math.Log2(float64(x.Size)), Y: x.Rate})
		}
		p.Add(styled(i, points))
		marks.add(i, l, curve[0])
	}
	p.Add(marks)

	p.X.Min, p.X.Max, p.X.Tick.Marker = p.X.Min-0.7, p.X.Max+0.7, plot.TickerFunc(sizeTicks)
	p.Y.Min, p.Y.Max = p.Y.Min/1.6, p.Y.Max*1.6 // so that there is always a tick
	// Each machine has a row of cache labels above the curves.
	p.Y.Max *= math.Pow(p.Y.Max/p.Y.Min, 0.06*float64(min(len(marks), labelRows)))
	p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, plot.TickerFunc(rateTicks)
	return p
}

func sizeTicks(least, most float64) (ticks []plot.Tick) {
	step := math.Ceil((most - least) / 7)
	for power := math.Ceil(least/step) * step; power <= most; power += step {
		ticks = append(ticks, plot.Tick{Value: power, Label: fmt.Sprint("2^", math.Abs(power))})
	}
	return ticks
}

func rateTicks(least, most float64) (ticks []plot.Tick) {
	multiples := []float64{1, 2, 5}
	if most > 2000*least {
		multiples = multiples[:1]
	}
	for power := 0.1; power <= most; power *= 10 {
		for _, k := range multiples {
			if rate := k * power; least <= rate && rate <= most {
				ticks = append(ticks, plot.Tick{Value: rate, Label: formatRate(rate)})
			}
		}
	}
	return ticks
}

// cacheMarks show, for each machine, the sizes at which the data fill its caches.
type cacheMarks []cacheMark

type cacheMark struct {
	colour color.NRGBA
	levels [3]float64 // log₂ of the sizes; not finite where a run does not say
}

const labelRows = 4

// add marks the caches of a line in its colour. Those that lines share turn grey.
func (m *cacheMarks) add(index int, l line, sample result) {
	mark := cacheMark{colour: palette[index%len(palette)]}
	for i, bytes := range []int64{l.CPU.L1, l.CPU.L2, l.CPU.L3} {
		mark.levels[i] = math.Log2(float64(bytes) * float64(sample.Size) / float64(sample.DataBytes))
	}
	if i := slices.IndexFunc(*m, func(other cacheMark) bool { return other.levels == mark.levels }); i >= 0 {
		(*m)[i].colour = color.NRGBA{100, 100, 100, 255}
	} else {
		*m = append(*m, mark)
	}
}

// Plot draws the marks that lie within the panel.
func (m cacheMarks) Plot(c draw.Canvas, p *plot.Plot) {
	toX, _ := p.Transforms(&c)
	style := p.X.Tick.Label
	style.Font.Size, style.XAlign, style.YAlign = 8, text.XRight, text.YTop
	for i, mark := range m {
		style.Color = mark.colour
		top := c.Max.Y - vg.Length(i%labelRows)*style.Font.Size
		for level, at := range mark.levels {
			if p.X.Min < at && at < p.X.Max {
				c.StrokeLine2(draw.LineStyle{Color: mark.colour, Width: 0.5, Dashes: []vg.Length{2, 3}}, toX(at), c.Min.Y, toX(at), top)
				c.FillText(style, vg.Point{X: toX(at) - 2, Y: top}, fmt.Sprint("L", level+1))
			}
		}
	}
}
