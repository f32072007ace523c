// Package ir holds a kernel between the passes that describe it and the
// emitters that print it: vector operations in single-assignment form, inside
// counted loops. It merges equal operations, hoists invariants, drops dead
// code, interleaves independent work and assigns registers, for every
// instruction set alike.
package ir

import (
	"fmt"
	"slices"
)

// Vec is a vector value.
type Vec = *instr

// Op describes one operation of an instruction set.
type Op struct {
	// Name identifies the operation, immediates included. Operations with one
	// name and the same arguments are merged.
	Name string
	// Latency is its cost in cycles, roughly; it guides the order.
	Latency int
	// Port says which pipes can run it.
	Port Port
	// Tied means that the result overwrites the first argument.
	Tied bool
	// LastFromMemory means that the last argument may stay in its stack slot.
	LastFromMemory bool
	// Emit prints the operation once everything has its place.
	Emit func(dst Place, args []Place)
}

// Port is a group of pipes that not every operation can use.
type Port int

// The ports.
const (
	AnyPort Port = iota
	MultiplyPort
	PermutePort
	ports
)

// Place is a vector register, or a stack slot if OnStack.
type Place struct {
	Index   int
	OnStack bool
}

type instr struct {
	Op
	args     []Vec
	after    []Vec   // must come first, though their results are not used
	access   *access // nil unless it touches memory
	effect   bool    // has no result, and is never dead
	variable bool
	block    *block
	live     bool
}

type access struct {
	Address
	bytes int
}

// A block is straight-line vector code, whose order is free.
type block struct {
	instrs []*instr
	depth  int // of loops around it
}

// A statement is a block or, if that is nil, scalar code.
type statement struct {
	block  *block
	scalar func(Machine)
}

// A scope is the body of the function or of a loop, while it is being built.
type scope struct {
	statements []statement
	known      map[string]Vec
}

// Func is a kernel under construction.
type Func struct {
	Signature
	scopes  []*scope
	scalars int
	labels  int
	// locals is how many stack slots the kernel addresses itself. Spills follow.
	locals int
	values map[string]Scalar
	// ordered is set by KeepOrder.
	ordered bool
	// window is set by KeepNear.
	window int
}

// NewFunc starts a kernel.
func NewFunc(s Signature) *Func {
	return &Func{Signature: s, scopes: []*scope{{known: map[string]Vec{}}}, values: map[string]Scalar{}}
}

func (f *Func) depth() int { return len(f.scopes) - 1 }

func (f *Func) add(depth int, in *instr) Vec {
	s := f.scopes[depth]
	if n := len(s.statements); n == 0 || s.statements[n-1].block == nil {
		s.statements = append(s.statements, statement{block: &block{depth: depth}})
	}
	in.block = s.statements[len(s.statements)-1].block
	in.block.instrs = append(in.block.instrs, in)
	return in
}

// Compute adds an operation whose result depends on its arguments alone. It
// lands in the outermost loop that has them all.
func (f *Func) Compute(op Op, args ...Vec) Vec {
	key, depth := op.Name, 0
	for _, arg := range args {
		key += fmt.Sprintf(" %p", arg)
		depth = max(depth, arg.block.depth)
	}
	known := f.scopes[depth].known
	if known[key] == nil {
		known[key] = f.add(depth, &instr{Op: op, args: args})
	}
	return known[key]
}

// Read adds an operation that reads bytes at an address. It sees earlier
// writes through the same base, and only those.
func (f *Func) Read(op Op, at Address, bytes int) Vec {
	in := &instr{Op: op, access: &access{at, bytes}}
	if at.Constant {
		op.Name += fmt.Sprint(at)
		return f.Compute(op)
	}
	for _, earlier := range f.add(f.depth(), in).block.instrs {
		if earlier.effect && earlier.access.overlaps(in.access) {
			in.after = append(in.after, earlier)
		}
	}
	return in
}

// ReadInto is Read for an operation that keeps the rest of v.
func (f *Func) ReadInto(op Op, v Vec, at Address, bytes int) Vec {
	op.Tied, at.Constant = true, false
	in := f.Read(op, at, bytes)
	in.args = []Vec{v}
	return in
}

// Write adds an operation that writes v at an address. It stays after earlier
// accesses at that offset from any base, since two slices may be the same.
func (f *Func) Write(op Op, at Address, bytes int, v Vec) {
	in := &instr{Op: op, args: []Vec{v}, access: &access{at, bytes}, effect: true}
	for _, earlier := range f.add(f.depth(), in).block.instrs {
		if earlier == in || earlier.access == nil {
			continue
		}
		alias := *earlier.access
		alias.Base = at.Base
		if alias.overlaps(in.access) {
			in.after = append(in.after, earlier)
		}
	}
}

func (a *access) overlaps(b *access) bool {
	return a != nil && a.Base == b.Base && a.Index == b.Index && a.Shift == b.Shift &&
		a.Offset < b.Offset+b.bytes && b.Offset < a.Offset+a.bytes
}

// Effect adds an operation that only consumes its arguments.
func (f *Func) Effect(op Op, args ...Vec) {
	f.add(f.depth(), &instr{Op: op, args: args, effect: true})
}

// Variable is a vector that carries a value from one iteration to the next.
type Variable struct{ cell Vec }

// copyOp has no code of its own: tying it to a live argument makes the move.
var copyOp = Op{Name: "copy", Tied: true, Emit: func(Place, []Place) {}}

// Variable declares a variable in the current loop.
func (f *Func) Variable(initial Vec) Variable {
	cell := f.add(f.depth(), &instr{Op: copyOp, args: []Vec{initial}, variable: true})
	f.scalar(func(Machine) {})
	return Variable{cell}
}

// Get returns the current value of a variable.
func (f *Func) Get(v Variable) Vec {
	return f.add(f.depth(), &instr{Op: copyOp, args: []Vec{v.cell}})
}

// Set assigns to a variable. The value must not be used in the same iteration
// through Get.
func (f *Func) Set(v Variable, value Vec) {
	in := &instr{Op: Op{Name: "set"}, args: []Vec{value, v.cell}, effect: true}
	for _, earlier := range f.add(f.depth(), in).block.instrs {
		if earlier != in && slices.Contains(earlier.args, v.cell) {
			in.after = append(in.after, earlier)
		}
	}
}

// Size returns how many vector operations body would add to a loop, and adds none.
func (f *Func) Size(body func()) (operations int) {
	for _, s := range f.nested(body) {
		if s.block != nil {
			operations += len(s.block.instrs)
		}
	}
	return operations
}

// nested returns the statements of body, built one loop further in.
func (f *Func) nested(body func()) []statement {
	inner := &scope{known: map[string]Vec{}}
	f.scopes = append(f.scopes, inner)
	body()
	f.scopes = f.scopes[:f.depth()]
	return inner.statements
}

// Loop repeats body while counter is at least step, taking step off each time.
func (f *Func) Loop(counter Scalar, step int, body func()) {
	f.labels++
	top, end := fmt.Sprint("loop", f.labels), fmt.Sprint("done", f.labels)
	inner := f.nested(body)
	f.scalar(func(m Machine) {
		m.JumpIfBelow(counter, step, end)
		m.Label(top)
	})
	outer := f.scopes[f.depth()]
	outer.statements = append(outer.statements, inner...)
	f.scalar(func(m Machine) {
		m.AddImmediate(counter, counter, -step)
		m.JumpIfAtLeast(counter, step, top)
		m.Label(end)
	})
}

// Batches takes counter down in batches of up to size. It calls body with a
// function that sets a register to the size of the current batch.
func (f *Func) Batches(counter Scalar, size int, body func(length func(dst Scalar))) {
	f.Advance(size-1, counter)
	f.Loop(counter, size, func() {
		body(func(dst Scalar) {
			f.Point(dst, counter.At(1-size))
			f.scalar(func(m Machine) { m.Min(dst, size) })
		})
	})
}
