package main

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"os"
	"regexp"
	"slices"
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
}

// save writes the chart as SVG. Its layout suits Liberation Sans, so it names
// fonts of the same widths for readers who lack that.
func (c chart) save(file string) error {
	canvas := vgsvg.New(c.width, c.height)
	c.plot.Draw(draw.New(canvas))
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	text := strings.ReplaceAll(svg.String(), "font-family:Liberation Sans", "font-family:Liberation Sans,Arial,Helvetica,sans-serif")
	return os.WriteFile(file, []byte(text), 0o644)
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
	return chart{s.Name, p, 17 * vg.Centimeter, 10 * vg.Centimeter}, nil
}

var peerName = regexp.MustCompile(`gnark-crypto|Lattigo|FFTW|gonum|GMP|bigfft|NTL`)

// A span is our speed-ups over one peer in one table.
type span struct {
	label  string
	ratios []float64
}

// peersChart has a line for each peer in each table, with a dot for each row.
func peersChart(tables []table) chart {
	var spans []span
	for _, t := range tables {
		for _, r := range t.rows {
			for _, rival := range r.times[min(1, len(r.times)):] {
				peer := peerName.FindString(rival.Name)
				if peer == "" {
					continue
				}
				label := fmt.Sprintf("%s: %s", t.Title, peer)
				if strings.Contains(t.Title, peer) {
					label = t.Title
				}
				if strings.Contains(r.name, "AVX2") {
					label += " (ours on AVX2)"
				}
				i := slices.IndexFunc(spans, func(s span) bool { return s.label == label })
				if i < 0 {
					i, spans = len(spans), append(spans, span{label: label})
				}
				spans[i].ratios = append(spans[i].ratios, rival.Time/r.times[0].Time)
			}
		}
	}
	slices.Reverse(spans)

	p := newPlot("Our speed over each peer's, one dot for each workload", "times as fast; losses are orange", "")
	p.X.Tick.Marker = logTicks(10, []float64{1, 2, 5}, func(x float64) string { return fmt.Sprintf("%.3gx", x) })
	level := &plotter.Line{XYs: plotter.XYs{{X: 1, Y: -0.6}, {X: 1, Y: float64(len(spans)) - 0.4}}, LineStyle: plotter.DefaultLineStyle}
	p.Add(lightGrid(), level)
	labels := make([]string, len(spans))
	for i, s := range spans {
		labels[i] = s.label
		for _, ratio := range s.ratios {
			dot := draw.GlyphStyle{Color: palette[0], Radius: 3, Shape: draw.CircleGlyph{}}
			if ratio < 1 {
				dot.Color = palette[1]
			}
			p.Add(&plotter.Scatter{XYs: plotter.XYs{{X: ratio, Y: float64(i)}}, GlyphStyle: dot})
		}
	}
	p.NominalY(labels...)
	p.X.Min, p.X.Max = p.X.Min/1.5, p.X.Max*1.3
	return chart{"peers", p, 21 * vg.Centimeter, vg.Length(3+0.6*float64(len(spans))) * vg.Centimeter}
}
