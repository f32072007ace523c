package backend

// Ends is the fused kernels that start and finish a whole transform.
type Ends[T Word] struct {
	// ForwardFirst is Enter and Forward[1] on one node, from the rows of a to
	// those of dst.
	ForwardFirst func(dst, a []T, stride, width, node int, t *Table[T])
	// InverseLast is Inverse[1] on one node and LeaveScaled, from the rows of a,
	// which it may change, to those of dst. kw is k times the twiddle of the node.
	InverseLast func(dst, a []T, stride, width int, k, kw Twiddle[T], node int, t *Table[T])

	// ForwardWords and InverseWords are ForwardFirst and InverseLanes for words.
	// They need a modulus that TakesWords.
	ForwardWords func(dst, a []T, stride, width, node int, t *Table[T])
	InverseWords func(dst, a []T, node int, t *Table[T])

	// ForwardShort and InverseShort are the whole transforms of one node of
	// ShortSize residues. k and kw are those of InverseLast.
	ForwardShort func(dst, a []T, node int, t *Table[T])
	InverseShort func(dst, a []T, k, kw Twiddle[T], node int, t *Table[T])

	// These are ForwardFirst, ForwardLanes, InverseLanes and InverseLast, with
	// Narrow before them or Widen after them. Those that widen may change a.
	NarrowFirst func(dst []T, a []uint64, stride, width, node int, t *Table[T])
	WidenLanes  func(dst []uint64, a []T, node int, t *Table[T])
	NarrowLanes func(dst []T, a []uint64, node int, t *Table[T])
	WidenLast   func(dst []uint64, a []T, stride, width int, k, kw Twiddle[T], node int, t *Table[T])
}

// NarrowBits returns the Set.NarrowBits of a back end. A modulus that fills a
// lane leaves no room to delay reductions, so it is 31, except on those of
// Intel's cores where llvm-mca finds another choice 15% faster. Sapphire Rapids
// and its successors are the ones with AMX.
func NarrowBits(name string, intel, amx bool) int {
	switch {
	case name == "purego":
		return 0
	case name == "avx512" && intel:
		return 32
	case name == "avx512ifma" && amx:
		return 30
	}
	return 31
}

// ShortSize returns the size of the nodes that ForwardShort and InverseShort take.
func (c *Class) ShortSize() int { return c.Lanes << c.PassLevels }

// TakesWords reports whether ForwardWords and InverseWords suit the modulus. A
// 64-bit word needs a short quotient to be reduced cheaply.
func (m *Modulus[T]) TakesWords() bool { return uint64(m.P) > 1<<(Bits[T]()-32) }

// completeEnds builds the Ends that k lacks. One that has ForwardFirst or
// NarrowFirst has all that are built with it here.
func (k *Kernels[T]) completeEnds() {
	reduce := func(dst, a []T, m *Modulus[T]) { k.Scale(dst, a, m.One, m) }
	if k.ForwardFirst == nil {
		k.ForwardFirst, k.ForwardWords = forwardFirst(k, k.Enter), forwardFirst(k, thenEnter(k, reduce))
		k.ForwardShort, k.InverseShort = k.forwardShort, k.inverseShort
	}
	if k.InverseWords == nil {
		k.InverseWords = thenInverseLanes(k, reduce)
	}
	if k.InverseLast == nil {
		k.InverseLast = k.inverseLast
	}
	if k.NarrowFirst == nil {
		k.NarrowFirst, k.WidenLanes = forwardFirst(k, thenEnter(k, k.Narrow)), k.widenLanes
		k.NarrowLanes, k.WidenLast = thenInverseLanes(k, k.Narrow), k.widenLast
	}
}

// A conversion is a kernel from words of type W to those of type T.
type conversion[T, W Word] func(dst []T, a []W, m *Modulus[T])

func thenEnter[T, W Word](k *Kernels[T], read conversion[T, W]) conversion[T, W] {
	return func(dst []T, a []W, m *Modulus[T]) {
		read(dst, a, m)
		k.Enter(dst, dst, m)
	}
}

func thenInverseLanes[T, W Word](k *Kernels[T], read conversion[T, W]) func([]T, []W, int, *Table[T]) {
	return func(dst []T, a []W, node int, t *Table[T]) {
		read(dst, a, &t.Modulus)
		k.InverseLanes(dst, dst, node, t)
	}
}

func forwardFirst[T, W Word](k *Kernels[T], enter conversion[T, W]) func([]T, []W, int, int, int, *Table[T]) {
	return func(dst []T, a []W, stride, width, node int, t *Table[T]) {
		for row := 0; row < 4*stride; row += stride {
			enter(dst[row:][:width], a[row:][:width], &t.Modulus)
		}
		k.Forward[1](dst, stride, width, 1, node, t)
	}
}

func (k *Kernels[T]) inverseLast(dst, a []T, stride, width int, factor, _ Twiddle[T], node int, t *Table[T]) {
	k.Inverse[1](a, stride, width, 1, node, t)
	for row := 0; row < 4*stride; row += stride {
		k.LeaveScaled(dst[row:][:width], a[row:][:width], factor, &t.Modulus)
	}
}

func (k *Kernels[T]) forwardShort(dst, a []T, node int, t *Table[T]) {
	k.Enter(dst, a, &t.Modulus)
	k.ForwardBottom(dst, node, t)
	k.ForwardLanes(dst, dst, node<<k.PassLevels, t)
}

func (k *Kernels[T]) inverseShort(dst, a []T, factor, _ Twiddle[T], node int, t *Table[T]) {
	k.InverseLanes(dst, a, node<<k.PassLevels, t)
	k.InverseBottom(dst, node, t)
	k.LeaveScaled(dst, dst, factor, &t.Modulus)
}

func (k *Kernels[T]) widenLanes(dst []uint64, a []T, node int, t *Table[T]) {
	k.ForwardLanes(a, a, node, t)
	k.Widen(dst, a, &t.Modulus)
}

func (k *Kernels[T]) widenLast(dst []uint64, a []T, stride, width int, factor, kw Twiddle[T], node int, t *Table[T]) {
	k.InverseLast(a, a, stride, width, factor, kw, node, t)
	for row := 0; row < 4*stride; row += stride {
		k.Widen(dst[row:][:width], a[row:][:width], &t.Modulus)
	}
}
