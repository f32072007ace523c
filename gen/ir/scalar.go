package ir

// Scalar is a general register that holds a pointer or a count. Registers are
// numbered from 1, so the zero value means none.
type Scalar int

// Address is Base + Index<<Shift + Offset, in bytes. Shift is at most 3.
type Address struct {
	Base, Index   Scalar
	Shift, Offset int
	// Times, unless zero, multiplies the index in place of a shift. Only vectors
	// are read and written so, and only in a kernel that keeps its order.
	Times int
	// Constant means that neither the address nor what it holds changes during
	// the call, so a read may be hoisted.
	Constant bool
}

// At returns the address offset bytes past s.
func (s Scalar) At(offset int) Address { return Address{Base: s, Offset: offset} }

// Row returns the address of a row, if the first is at s.
func (s Scalar) Row(row int, stride Scalar) Address {
	if row == 0 {
		return s.At(0)
	}
	return Address{Base: s, Index: stride, Times: row}
}

// Plus returns the address offset bytes past a.
func (a Address) Plus(offset int) Address {
	a.Offset += offset
	return a
}

func (f *Func) scalar(emit func(Machine)) {
	s := f.scopes[f.depth()]
	s.statements = append(s.statements, statement{scalar: emit})
}

// NewScalar reserves a general register for the rest of the kernel.
func (f *Func) NewScalar() Scalar {
	f.scalars++
	return Scalar(f.scalars)
}

// Scalars returns how many general registers the kernel has reserved so far.
func (f *Func) Scalars() int { return f.scalars }

// Arg returns a register that holds an argument from the start of the kernel:
// an integer, a pointer, or a part of a slice such as "a_base" or "a_len".
func (f *Func) Arg(name string) Scalar {
	if f.values[name] == 0 {
		s, slot, root := f.NewScalar(), f.Slot(name), f.scopes[0]
		load := statement{scalar: func(m Machine) { m.LoadArg(s, slot) }}
		root.statements = append([]statement{load}, root.statements...)
		f.values[name] = s
	}
	return f.values[name]
}

// Base returns a register that points at the start of a slice argument.
func (f *Func) Base(slice string) Scalar { return f.Arg(slice + "_base") }

// Len returns a register that holds the length of a slice argument.
func (f *Func) Len(slice string) Scalar { return f.Arg(slice + "_len") }

// LoadArg sets dst to an argument, named as for Arg.
func (f *Func) LoadArg(dst Scalar, name string) {
	slot := f.Slot(name)
	f.scalar(func(m Machine) { m.LoadArg(dst, slot) })
}

// LoadScalar sets dst to the pointer or count at an address without an index.
func (f *Func) LoadScalar(dst Scalar, at Address) {
	f.scalar(func(m Machine) { m.LoadScalar(dst, at) })
}

// Point sets dst to an address, or to any sum of that shape.
func (f *Func) Point(dst Scalar, at Address) {
	f.scalar(func(m Machine) {
		if at.Index != 0 {
			m.AddShifted(dst, at.Base, at.Index, at.Shift)
			at.Base = dst
		}
		if at.Offset != 0 || at.Base != dst {
			m.AddImmediate(dst, at.Base, at.Offset)
		}
	})
}

// Advance adds bytes to each of the pointers.
func (f *Func) Advance(bytes int, pointers ...Scalar) {
	for _, p := range pointers {
		f.Point(p, p.At(bytes))
	}
}

// ShiftLeft multiplies s by 2^bits.
func (f *Func) ShiftLeft(s Scalar, bits int) {
	f.scalar(func(m Machine) { m.ShiftLeft(s, bits) })
}

// PointAtLocals sets dst to the start of a buffer of so many vectors in the
// frame. A kernel has only one.
func (f *Func) PointAtLocals(dst Scalar, vectors int) {
	f.locals = max(f.locals, vectors)
	f.scalar(func(m Machine) { m.PointAtSlots(dst) })
}
