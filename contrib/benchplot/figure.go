package main

import (
	"bytes"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	panelWidth, panelHeight = 10.5 * vg.Centimeter, 7 * vg.Centimeter
	margin                  = 0.3 * vg.Centimeter
)

// A figure is a legend above a grid of panels.
type figure struct {
	legend                      plot.Legend
	panels                      []*plot.Plot
	tiles                       draw.Tiles
	width, height, legendHeight vg.Length
}

func newFigure(lines []line) *figure {
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	f := &figure{legend: plot.NewLegend()}
	f.legend.Top, f.legend.Left, f.legend.Padding, f.legend.TextStyle.Font.Size = true, true, 3, 11
	for i, l := range lines {
		stroke, dot := styled(i, nil)
		f.legend.Add(l.label, stroke, dot)
	}
	for _, workload := range workloadsOf(lines) {
		f.panels = append(f.panels, newPanel(workload, lines))
	}

	columns := min(len(f.panels), 2)
	f.tiles = draw.Tiles{Cols: columns, Rows: (len(f.panels) + columns - 1) / columns, PadX: margin, PadY: margin}
	legend := f.legend.Rectangle(draw.Canvas{}).Size()
	f.legendHeight = legend.Y + margin
	// A reader's fallback font may be a quarter wider.
	f.width = max(vg.Length(columns)*panelWidth, 1.25*legend.X) + 2*margin
	f.height = vg.Length(f.tiles.Rows)*panelHeight + f.legendHeight + 2*margin
	return f
}

func (f *figure) draw(canvas vg.CanvasSizer) {
	whole := draw.New(canvas)
	whole.FillPolygon(color.White, []vg.Point{{}, {X: f.width}, {X: f.width, Y: f.height}, {Y: f.height}})
	inner := draw.Crop(whole, margin, -margin, margin, -margin)
	f.legend.Draw(inner)
	grid := draw.Crop(inner, 0, 0, 0, -f.legendHeight)
	for i, p := range f.panels {
		p.Draw(f.tiles.At(grid, i%f.tiles.Cols, i/f.tiles.Cols))
	}
}

// encoders has the formats, by their extensions.
var encoders = map[string]func(*figure) ([]byte, error){".svg": (*figure).svg, ".png": (*figure).png}

// svg keeps text as text, and names fonts of the same widths for readers who lack ours.
func (f *figure) svg() ([]byte, error) {
	var picture bytes.Buffer
	canvas := vgsvg.New(f.width, f.height)
	f.draw(canvas)
	_, err := canvas.WriteTo(&picture)
	const ours = `style="font-family:Liberation Sans`
	return bytes.ReplaceAll(picture.Bytes(), []byte(ours), []byte(ours+",Arial,Helvetica,sans-serif")), err
}

func (f *figure) png() ([]byte, error) {
	var picture bytes.Buffer
	canvas := vgimg.NewWith(vgimg.UseWH(f.width, f.height), vgimg.UseDPI(144))
	f.draw(canvas)
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(&picture)
	return picture.Bytes(), err
}
