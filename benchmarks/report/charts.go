package main

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/butterfly/butterfly/benchmarks"
	"github.com/butterfly/butterfly/internal/timing"
)

type chart struct {
	name          string
	plot          *plot.Plot
	width, height vg.Length
	leftMargin    vg.Length
}

// file returns where the chart lies among the docs.
func (c chart) file() string { return "charts/" + c.name + ".svg" }

// save writes the chart as SVG. Its layout suits Liberation Sans, so it names
// fonts of the same widths for readers who lack that, and has margins for wider ones.
func (c chart) save(docs string) error {
	canvas := vgsvg.New(c.width, c.height)
	whole := draw.New(canvas)
	whole.FillPolygon(color.White, []vg.Point{{}, {X: c.width}, {X: c.width, Y: c.height}, {Y: c.height}})
	c.plot.Draw(draw.Crop(whole, c.leftMargin, -8, 4, -4))
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	text := strings.ReplaceAll(svg.String(), "font-family:Liberation Sans", "font-family:Liberation Sans,Arial,Helvetica,sans-serif")
	return os.WriteFile(filepath.Join(docs, c.file()), []byte(text), 0o644)
}

// palette is Okabe and Ito's, which survives colour blindness.
var palette = []color.Color{
	color.RGBA{0, 114, 178, 255}, color.RGBA{213, 94, 0, 255}, color.RGBA{0, 158, 115, 255}, color.RGBA{204, 121, 167, 255},
}

func newPlot(title, x, y string) *plot.Plot {
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Title.Padding, p.X.Scale = 6, plot.LogScale{}
	return p
}

func lightGrid() *plotter.Grid {
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{225}, color.Gray{225}
	return grid
}

// logTicks marks each power of base, times each of the multiples.
func logTicks(base float64, multiples []float64, label func(float64) string) plot.Ticker {
	return plot.TickerFunc(func(lo, hi float64) (ticks []plot.Tick) {
		for power := math.Pow(base, -3); power <= hi; power *= base {
			for _, k := range multiples {
				if x := k * power; lo <= x && x <= hi {
					ticks = append(ticks, plot.Tick{Value: x, Label: label(x)})
				}
			}
		}
		return ticks
	})
}

func sweepChart(s benchmarks.Sweep, budget time.Duration) (chart, error) {
	var names []string
	points := map[string]plotter.XYs{}
	for _, n := range s.Lengths {
		for _, m := range (benchmarks.Case{Prepare: func() []benchmarks.Contender { return s.At(n) }}).Measure(budget) {
			if points[m.Name] == nil {
				names = append(names, m.Name)
			}
			if s.PerTerm {
				m.Time /= float64(n)
			}
			points[m.Name] = append(points[m.Name], plotter.XY{X: float64(n), Y: m.Time})
		}
	}

	p, multiples := newPlot(s.Title, "terms in each input", "time"), []float64{1}
	if s.PerTerm {
		p.Y.Label.Text, multiples = "time per term", []float64{1, 2, 5}
	}
	p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, logTicks(10, multiples, timing.Format)
	p.X.Tick.Marker = logTicks(4, []float64{1}, func(x float64) string {
		if x > 1024 {
			return fmt.Sprint("2^", math.Round(math.Log2(x)))
		}
		return fmt.Sprint(x)
	})
	p.Legend.Top, p.Legend.Left, p.Legend.XOffs, p.Legend.Padding = true, true, 8, 3
	p.Add(lightGrid())
	for i, name := range names {
		line, dots, err := plotter.NewLinePoints(points[name])
		if err != nil {
			return chart{}, err
		}
		line.Color, line.Width = palette[i%len(palette)], 1.5
		dots.Color, dots.Shape, dots.Radius = line.Color, draw.CircleGlyph{}, 2
		p.Add(line, dots)
		p.Legend.Add(name, line)
	}
	p.X.Max, p.Y.Min, p.Y.Max = p.X.Max*1.2, p.Y.Min/1.3, p.Y.Max*2.5 // room for the last label and the legend
	return chart{s.Name, p, 17 * vg.Centimeter, 10 * vg.Centimeter, 8}, nil
}

// peersChart has a line for each job, and in it a row of dots for each machine.
func peersChart(machines []machine) chart {
	p := newPlot("Our speed over the strongest peer's, a dot for each workload", "times as fast; below 1x is a loss", "")
	p.X.Tick.Marker = logTicks(10, []float64{1, 2, 5}, func(x float64) string { return fmt.Sprintf("%.3gx", x) })
	level := &plotter.Line{XYs: plotter.XYs{{X: 1, Y: -0.6}, {X: 1, Y: float64(len(jobs)) - 0.4}}, LineStyle: plotter.DefaultLineStyle}
	p.Add(lightGrid(), level)
	labels := make([]string, len(jobs))
	for k, m := range machines {
		dots := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: palette[k%len(palette)], Radius: 2.5, Shape: draw.CircleGlyph{}}}
		for i, j := range jobs {
			line := len(jobs) - 1 - i
			labels[line] = j.title
			for _, d := range hardest(m.Rows[j.title]) {
				dots.XYs = append(dots.XYs, plotter.XY{X: d.speedUp(), Y: float64(line) + 0.3 - 0.6*(float64(k)+0.5)/float64(len(machines))})
			}
		}
		p.Add(dots)
		p.Legend.Add(m.Name, dots)
	}
	p.NominalY(labels...)
	p.X.Min, p.X.Max = p.X.Min/1.5, p.X.Max*1.3
	// Labels end at the axis, so in a fallback font they grow to the left, by up to a quarter.
	margin := p.Y.Tick.Label.Width(strings.Join(labels, "\n")) / 4
	return chart{"peers", p, 21 * vg.Centimeter, vg.Length(3+0.8*float64(len(jobs))) * vg.Centimeter, margin}
}
