package fft

import "github.com/butterfly/butterfly/internal/scratch"

// A smallFourStep is whole vectors each way and fits the first-level cache, so
// it saves the bookkeeping of strips.
type smallFourStep struct{ *fourStep }

func (f *fourStep) isSmall() bool {
	const most = 1 << 10
	return f.rows*f.columns <= most && f.rows%f.k.Lanes == 0 && f.columns%f.k.Lanes == 0
}

func (f smallFourStep) transform(dst, src []complex128, r request) {
	lanes, room := f.k.Lanes, scratch.Get[complex128](2*len(src))
	stacks, transposed := room.Data[:len(src)], room.Data[len(src):]
	f.first.ImportAll(stacks, src, f.columns, r.direction)
	for stack := range f.k.Vectors(f.columns) {
		f.k.Twist[r.direction](transposed[stack*lanes*lanes:], stacks[stack*lanes*f.rows:], f.fine, f.coarse[stack*f.rows:][:f.rows], f.columns*lanes)
	}
	f.second.ExportAll(dst, transposed, f.rows, r.direction, r.scale)
	room.Release()
}
