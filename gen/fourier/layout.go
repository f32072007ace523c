package fourier

import "github.com/butterfly/butterfly/gen/ir"

// Unzip writes the kernel of that name.
func Unzip(b *Builder) {
	b.eachCell(func(dst, src ir.Address) { b.store(dst, b.loadNumbers(src)) })
}

// Zip writes the kernel of that name.
func Zip(b *Builder) {
	b.eachCell(func(dst, src ir.Address) { b.storeNumbers(dst, b.load(src)) })
}

func (b *Builder) eachCell(visit func(dst, src ir.Address)) {
	f := b.f
	dst, src := f.Base("dst"), f.Base("src")
	f.Loop(f.Len("dst"), b.Lanes, func() {
		visit(dst.At(0), src.At(0))
		f.Advance(b.cellBytes(), dst, src)
	})
}

// Move writes the kernel of that name.
func Move(b *Builder) {
	f := b.f
	dst, src := f.Base("dst"), f.Base("src")
	dstStep, srcStep := b.scale(f.Arg("dstStep"), b.WordBytes()), b.scale(f.Arg("srcStep"), b.WordBytes())
	f.Loop(f.Arg("count"), 1, func() {
		b.unit.Store(dst.At(0), b.unit.Load(src.At(0)))
		b.skip(dst, dstStep)
		b.skip(src, srcStep)
	})
}
