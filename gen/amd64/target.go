// Package amd64 emits AVX2 and AVX-512 kernels through avo.
package amd64

import (
	"fmt"
	"math/bits"
	"reflect"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/build"
	avoir "github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"

	"github.com/butterfly/butterfly/gen/ir"
)

// Tier is a set of extensions that dispatch checks for together.
type Tier struct {
	vectorBytes, registers int
	extensions             []string // as avo names them
}

// The tiers. None has a legacy SSE extension, whose encodings stall next to
// wide ones. Every amd64 has CMOV, and the prefetches of MMX+.
var (
	AVX2       = Tier{32, 16, []string{"CMOV", "MMX+", "AVX", "AVX2", "FMA3"}}
	AVX512     = Tier{64, 32, slices.Concat(AVX2.extensions, []string{"AVX512F", "AVX512DQ"})}
	AVX512IFMA = Tier{64, 32, slices.Concat(AVX512.extensions, []string{"AVX512IFMA", "AVX512BW", "AVX512VNNI"})}
	// HalfAVX2 has vectors of 128 bits, for one complex number at a time. Its
	// only shuffles are Swap and Trade.
	HalfAVX2 = Tier{16, 16, AVX2.extensions}
)

// Target writes one assembly file for a tier.
type Target struct {
	tier Tier
	file *build.Context
	// tables holds the constant vectors of the file by name.
	tables map[string]operand.Mem
	// needsLaneMasks is set while a kernel that merges lanes is being built.
	needsLaneMasks bool
}

// New starts a file.
func New(tier Tier) *Target {
	t := &Target{tier: tier, file: build.NewContext(), tables: map[string]operand.Mem{}}
	t.file.ConstraintExpr("!purego")
	return t
}

// Kernels leave BP to the profiler and R15 to the dynamic linker.
var (
	scalars = []reg.GPPhysical{
		reg.RCX, reg.RDX, reg.RBX, reg.RSI, reg.RDI, reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13,
	}
	temporary = reg.RAX
	spillBase = reg.R14

	evenLanes, oddLanes, comparison = reg.K1, reg.K2, reg.K3
)

// emit adds an instruction by name, with its operands in Go's order.
func (t *Target) emit(opcode string, operands ...operand.Op) {
	args := make([]reflect.Value, len(operands))
	for i, op := range operands {
		args[i] = reflect.ValueOf(op)
	}
	reflect.ValueOf(t.file).MethodByName(opcode).Call(args)
}

func (t *Target) wide() bool { return t.tier.vectorBytes == 64 }

func (t *Target) narrow() bool { return t.tier.vectorBytes == 16 }

// pick returns the spelling for this tier.
func (t *Target) pick(avx2, avx512 string) string {
	if t.wide() {
		return avx512
	}
	return avx2
}

func vectorRegister(index int, size reg.Spec) reg.Register {
	return reg.Vector.Lookup(reg.Index(index), size)
}

func (t *Target) operand(p ir.Place) operand.Op {
	switch {
	case p.OnStack:
		return operand.Mem{Base: spillBase, Disp: p.Index * t.tier.vectorBytes}
	case t.wide():
		return vectorRegister(p.Index, reg.S512)
	case t.narrow():
		return vectorRegister(p.Index, reg.S128)
	}
	return vectorRegister(p.Index, reg.S256)
}

func scalar(s ir.Scalar) reg.GPPhysical { return scalars[s-1] }

func memory(at ir.Address) operand.Mem {
	m := operand.Mem{Base: scalar(at.Base), Disp: at.Offset}
	if at.Index != 0 {
		m.Index, m.Scale = scalar(at.Index), 1<<at.Shift
	}
	return m
}

// locate is memory for any address. It takes the temporary for a multiple of the
// index that no scale gives.
func (t *Target) locate(at ir.Address) operand.Mem {
	if at.Times == 0 {
		return memory(at)
	}
	at.Shift = min(bits.TrailingZeros(uint(at.Times)), 3)
	m := memory(at)
	if factor := at.Times >> at.Shift; factor > 1 {
		t.file.IMUL3Q(operand.U8(factor), m.Index, temporary)
		m.Index = temporary
	}
	return m
}

func argument(slot ir.Slot) operand.Mem { return operand.NewParamAddr(slot.Name, slot.Offset) }

// plainType spells a type with the same layout and no package, for avo.
func plainType(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Pointer:
		return "uintptr"
	case reflect.Slice:
		return "[]" + plainType(t.Elem())
	case reflect.Struct:
		var fields []string
		for field := range t.Fields() {
			fields = append(fields, field.Name+" "+plainType(field.Type))
		}
		return "struct{" + strings.Join(fields, "; ") + "}"
	}
	return t.String()
}

// Assembly implements simd.Target.
func (t *Target) Assembly() ([]byte, error) {
	file, err := t.file.Result()
	if err != nil {
		return nil, err
	}
	for _, fn := range file.Functions() {
		for _, in := range fn.Instructions() {
			if err := t.tier.check(in); err != nil {
				return nil, fmt.Errorf("%s: %s %w", fn.Name, in.Opcode, err)
			}
		}
	}
	finish := pass.Concat(pass.Verify, pass.Func(pass.IncludeTextFlagHeader), pass.FunctionPass(pass.RequiredISAExtensions))
	if err := finish.Execute(file); err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: "gen"}).Print(file)
}

// check rejects an instruction outside the tier. avo's list of extensions is
// not enough, because it does not count Y16 to Y31 as AVX-512.
func (tier Tier) check(in *avoir.Instruction) error {
	for _, extension := range in.ISA {
		if !slices.Contains(tier.extensions, extension) {
			return fmt.Errorf("needs %s, which is outside the tier", extension)
		}
	}
	for _, r := range in.Registers() {
		if r.Kind() != reg.KindVector {
			continue
		}
		// Short forms of the upper registers need AVX-512VL.
		index := int(reg.ToPhysical(r).PhysicalIndex())
		if index >= tier.registers || index >= 16 && r.Size() < 64 {
			return fmt.Errorf("uses %s, which is outside the tier", r.Asm())
		}
	}
	return nil
}
