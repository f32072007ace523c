package ir

// Machine is the part of an emitter that does not depend on what the vectors
// hold: frames, scalar code, branches and moves.
type Machine interface {
	// Registers returns how many vector and general registers kernels may use.
	Registers() (vectors, scalars int)

	// Begin opens a kernel with so many vector slots on the stack.
	Begin(s Signature, slots int)
	// End returns from it.
	End()

	// Move copies a vector. At most one of the places is on the stack.
	Move(dst, src Place)

	LoadArg(dst Scalar, slot Slot)
	LoadScalar(dst Scalar, at Address)
	AddShifted(dst, a, b Scalar, shift int)
	AddImmediate(dst, a Scalar, n int)
	ShiftLeft(s Scalar, bits int)
	Min(s Scalar, n int)
	// PointAtSlots sets dst to the address of the first stack slot.
	PointAtSlots(dst Scalar)

	Label(name string)
	JumpIfBelow(s Scalar, n int, label string)
	JumpIfAtLeast(s Scalar, n int, label string)
}
