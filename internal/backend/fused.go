package backend

// Fused is the kernels that do the work of several others in one sweep.
type Fused[T Word] struct {
	// ForwardBottom and InverseBottom are the passes of PassLevels levels whose
	// rows are single vectors, on all the nodes in a, which has at least one.
	ForwardBottom, InverseBottom func(a []T, node int, t *Table[T])
	// ForwardTop is EnterScaled and a pass of two levels at once, on one node.
	// It takes each row of words from a slice of its own, which either is that
	// row of dst or overlaps none. kw is k times the twiddle of the node.
	ForwardTop func(dst []T, stride int, row0, row1, row2, row3 []T, k, kw Twiddle[T], node int, t *Table[T])
	// ForwardHalf is ForwardTop on node 0, whose twiddle must be 1, with zeros
	// for the last two rows.
	ForwardHalf func(dst []T, stride int, row0, row1 []T, k Twiddle[T], node int, t *Table[T])
	// ForwardRoot is Forward[1] for node 0 alone, whose twiddle must be 1.
	ForwardRoot Pass[T]
	// InverseTop is Inverse[1] on node 0, whose twiddle must be 1, and Leave
	// into a slice for each row, which either is that row of a or overlaps
	// none. It may change those columns of a.
	InverseTop func(row0, row1, row2, row3, a []T, stride, node int, t *Table[T])
	// InverseJoin is Inverse[1] on one node, and then sets the rows of residues
	// (lower, upper) = (lower + a, lower - a). It too may change a, which
	// upper may be.
	InverseJoin func(lower, upper, a []T, stride, width, node int, t *Table[T])
}

// Ceiling is for benchmarks alone.
type Ceiling[T Word] struct {
	// Spin measures the ceiling of the passes. It takes four vectors of forward
	// values through two levels, all with the twiddle of one node, after doing
	// as much work in registers for so many more rounds.
	Spin func(a []T, rounds, node int, t *Table[T])
}

// Complete builds the optional kernels that k lacks from the required ones, and
// returns k.
func (k *Kernels[T]) Complete() *Kernels[T] {
	if k.ForwardBottom == nil {
		k.ForwardBottom = k.bottom(k.Forward[k.PassLevels-1])
	}
	if k.InverseBottom == nil {
		k.InverseBottom = k.bottom(k.Inverse[k.PassLevels-1])
	}
	if k.ForwardTop == nil {
		k.ForwardTop = k.forwardTop
	}
	if k.ForwardHalf == nil {
		k.ForwardHalf = k.forwardHalf
	}
	if k.ForwardRoot == nil {
		k.ForwardRoot = k.Forward[1]
	}
	if k.InverseTop == nil {
		k.InverseTop = k.inverseTop
	}
	if k.InverseJoin == nil {
		k.InverseJoin = k.inverseJoin
	}
	if k.Spin == nil {
		k.Spin = k.spin
	}
	k.completeEnds()
	return k
}

func (k *Kernels[T]) bottom(pass Pass[T]) func(a []T, node int, t *Table[T]) {
	return func(a []T, node int, t *Table[T]) { pass(a, k.Lanes, k.Lanes, len(a)/k.Lanes>>k.PassLevels, node, t) }
}

func (k *Kernels[T]) forwardTop(dst []T, stride int, row0, row1, row2, row3 []T, factor, _ Twiddle[T], node int, t *Table[T]) {
	for i, row := range [4][]T{row0, row1, row2, row3} {
		k.EnterScaled(dst[i*stride:][:len(row)], row, factor, &t.Modulus)
	}
	k.Forward[1](dst, stride, len(row0), 1, node, t)
}

func (k *Kernels[T]) forwardHalf(dst []T, stride int, row0, row1 []T, factor Twiddle[T], node int, t *Table[T]) {
	for i, row := range [2][]T{row0, row1} {
		k.EnterScaled(dst[i*stride:][:len(row)], row, factor, &t.Modulus)
		copy(dst[(i+2)*stride:], dst[i*stride:][:len(row)])
	}
	k.Forward[0](dst, stride, len(row0), 2, node, t)
}

func (k *Kernels[T]) inverseTop(row0, row1, row2, row3, a []T, stride, node int, t *Table[T]) {
	k.Inverse[1](a, stride, len(row0), 1, node, t)
	for i, row := range [4][]T{row0, row1, row2, row3} {
		k.Leave(row, a[i*stride:][:len(row)], &t.Modulus)
	}
}

func (k *Kernels[T]) inverseJoin(lower, upper, a []T, stride, width, node int, t *Table[T]) {
	k.Inverse[1](a, stride, width, 1, node, t)
	for row, p := 0, t.P; row < 4*stride; row += stride {
		x, y := lower[row:][:width], upper[row:][:width]
		k.Leave(y, a[row:][:width], &t.Modulus)
		for i, u := range x {
			x[i], y[i] = SubMod(u, p-y[i], p), SubMod(u, y[i], p)
		}
	}
}

// spin works in memory, as only a kernel of its own can stay in registers.
func (k *Kernels[T]) spin(a []T, rounds, node int, t *Table[T]) {
	var start [4 * MaxLanes]T
	copy(start[:], a)
	for range rounds + 1 {
		copy(a, start[:])
		k.Forward[0](a, 2*k.Lanes, 2*k.Lanes, 1, node, t)
		k.Forward[0](a, k.Lanes, k.Lanes, 1, node, t)
		k.Forward[0](a[2*k.Lanes:], k.Lanes, k.Lanes, 1, node, t)
	}
}
