package arm64

import (
	"fmt"
	"strings"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// ScalarTarget writes kernels whose vectors are single 64-bit words in general
// registers, for the multiplier that NEON lacks.
type ScalarTarget struct {
	*Target
	kernel *ir.Func
}

// NewScalar starts a file.
func NewScalar() *ScalarTarget { return &ScalarTarget{Target: New()} }

// wordRegisters lists all the registers that kernels may use, last first. Words
// take those that pointers and counts leave.
var wordRegisters = []int{26, 25, 24, 23, 22, 21, 20, 19, 17, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0}

func wordOperand(p ir.Place) string {
	if p.OnStack {
		return spillSlot(p)
	}
	return fmt.Sprint("R", wordRegisters[p.Index])
}

// Registers implements ir.Machine.
func (t *ScalarTarget) Registers() (vectors, scalars int) {
	return len(wordRegisters) - t.kernel.Scalars(), scalarRegisters
}

// Move implements ir.Machine.
func (t *ScalarTarget) Move(dst, src ir.Place) {
	t.line("MOVD %s, %s", wordOperand(src), wordOperand(dst))
}

// Unit implements simd.Target. The kernel keeps its order, as registers are few
// and the core overlaps such short chains by itself.
func (t *ScalarTarget) Unit(f *ir.Func, _ int) simd.Unit {
	t.kernel = f
	f.KeepOrder()
	return &wordUnit{t: t, f: f, sums: map[ir.Vec][2]ir.Vec{}, differences: map[ir.Vec][2]ir.Vec{}}
}

// A wordUnit has what the integer ring needs for passes, and no other operation.
type wordUnit struct {
	simd.Unit
	t *ScalarTarget
	f *ir.Func
	// sums and differences have the operands of each, whose carry Unwrap can use.
	sums, differences map[ir.Vec][2]ir.Vec
}

// apply adds instructions whose %[1]s is the result, and whose other verbs are the
// arguments. The result is written last, so it may share a register with any.
func (u *wordUnit) apply(syntax string, args ...ir.Vec) ir.Vec {
	return u.f.Compute(ir.Op{Name: syntax, Emit: func(dst ir.Place, args []ir.Place) {
		operands := []any{wordOperand(dst)}
		for _, arg := range args {
			operands = append(operands, wordOperand(arg))
		}
		if strings.Contains(syntax, temporary) {
			u.t.inTemporary = ir.Address{}
		}
		u.t.line(strings.ReplaceAll(syntax, "; ", "\n\t"), operands...)
	}}, args...)
}

// Shape implements simd.Unit.
func (u *wordUnit) Shape() simd.Shape { return simd.Shape{Bits: 64, Lanes: 1, Registers: 16} }

// Load implements simd.Memory.
func (u *wordUnit) Load(at ir.Address) ir.Vec {
	emit := func(dst ir.Place, _ []ir.Place) { u.t.line("MOVD %s, %s", u.t.memory(at), wordOperand(dst)) }
	return u.f.Read(ir.Op{Name: "load", Emit: emit}, at, 8)
}

// LoadAmid implements simd.Memory.
func (u *wordUnit) LoadAmid(at ir.Address) ir.Vec { return u.Load(at) }

// Repeat implements simd.Memory.
func (u *wordUnit) Repeat(at ir.Address, _ int) ir.Vec { return u.Load(at) }

// Store implements simd.Memory.
func (u *wordUnit) Store(at ir.Address, v ir.Vec) {
	emit := func(_ ir.Place, args []ir.Place) { u.t.line("MOVD %s, %s", wordOperand(args[0]), u.t.memory(at)) }
	u.f.Write(ir.Op{Emit: emit}, at, 8, v)
}

// Argument implements simd.Memory.
func (u *wordUnit) Argument(name string) ir.Vec {
	return u.apply("MOVD " + argument(u.f.Slot(name)) + ", %[1]s")
}

// Add implements simd.Integers.
func (u *wordUnit) Add(a, b ir.Vec) ir.Vec {
	sum := u.apply("ADD %[3]s, %[2]s, %[1]s", a, b)
	u.sums[sum] = [2]ir.Vec{a, b}
	return sum
}

// Sub implements simd.Integers.
func (u *wordUnit) Sub(a, b ir.Vec) ir.Vec {
	difference := u.apply("SUB %[3]s, %[2]s, %[1]s", a, b)
	u.differences[difference] = [2]ir.Vec{a, b}
	return difference
}

// Unwrap implements simd.Integers, where one of the two was made from the other.
// That step carries exactly when it gives the one to keep.
func (u *wordUnit) Unwrap(lower, upper ir.Vec) ir.Vec {
	const keep = " %[3]s, %[2]s, " + temporary + "; CSEL CS, " + temporary + ", %[2]s, %[1]s"
	if from := u.differences[lower]; from[0] == upper {
		return u.apply("SUBS"+keep, upper, from[1])
	}
	if from := u.sums[upper]; from[0] == lower {
		return u.apply("ADDS"+keep, lower, from[1])
	}
	panic("Unwrap needs a sum or a difference")
}

// MulLow implements simd.Multiplier.
func (u *wordUnit) MulLow(a, b ir.Vec) ir.Vec { return u.apply("MUL %[3]s, %[2]s, %[1]s", a, b) }

// MulLowSub implements simd.Multiplier.
func (u *wordUnit) MulLowSub(c, a, b ir.Vec) ir.Vec {
	return u.apply("MSUB %[4]s, %[2]s, %[3]s, %[1]s", c, a, b)
}

// MulWide implements simd.Multiplier, for single products.
func (u *wordUnit) MulWide(sum simd.Wide, a, b ir.Vec) simd.Wide {
	if sum != (simd.Wide{}) {
		panic("words have no sums of products")
	}
	return simd.Wide{u.MulLow(a, b), u.apply("UMULH %[3]s, %[2]s, %[1]s", a, b)}
}

// High implements simd.Multiplier.
func (u *wordUnit) High(w simd.Wide) ir.Vec { return w[1] }

// Low implements simd.Multiplier.
func (u *wordUnit) Low(w simd.Wide) ir.Vec { return w[0] }
