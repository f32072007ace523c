package ir

import (
	"fmt"
	"math"
	"slices"
)

// Compile orders the kernel, assigns its registers and prints it through m.
func (f *Func) Compile(m Machine) {
	vectors, scalars := m.Registers()
	if f.scalars > scalars {
		panic(fmt.Sprintf("needs %d general registers, has %d", f.scalars, scalars))
	}
	statements := f.scopes[0].statements
	var blocks []*block
	for _, s := range statements {
		if s.block != nil {
			blocks = append(blocks, s.block)
		}
	}
	prune(blocks)
	for _, b := range blocks {
		if f.window > 0 {
			b.scheduleNear(f.window)
		} else if !f.ordered {
			b.schedule(vectors)
		}
	}

	// Pin as many of the busiest shared values as gives the least stack traffic.
	shared := sharedValues(blocks)
	var best *allocator
	var bestCode []func(Machine)
	for pins := min(len(shared), vectors-minimumFree); pins >= 0; pins-- {
		a := newAllocator(vectors, shared, pins)
		a.firstSlot = f.locals
		var code []func(Machine)
		for _, s := range statements {
			if s.block != nil {
				code = append(code, a.allocate(s.block)...)
			} else {
				code = append(code, s.scalar)
			}
		}
		if best == nil || a.cost < best.cost {
			best, bestCode = a, code
		}
		if best.cost == 0 || pins > 0 && shared[pins-1].variable {
			break
		}
	}

	m.Begin(f.Signature, f.locals+len(best.slots))
	for _, emit := range bestCode {
		emit(m)
	}
	m.End()
}

func newAllocator(registers int, shared []Vec, pins int) *allocator {
	a := &allocator{registers: registers, pinned: map[Vec]int{}, shared: map[Vec]bool{}, slots: map[Vec]int{}}
	for i, v := range shared {
		a.shared[v] = true
		if i < pins {
			a.pinned[v] = registers - 1 - i
		} else if v.variable {
			panic("too many variables for the registers")
		}
	}
	return a
}

// sharedValues lists the values that are used outside their own block:
// variables first, then the rest by how often they are used.
func sharedValues(blocks []*block) []Vec {
	var shared []Vec
	uses := map[Vec]int{}
	for _, b := range blocks {
		for _, in := range b.instrs {
			for _, arg := range in.args {
				if arg.block == b {
					continue
				}
				if uses[arg] == 0 {
					shared = append(shared, arg)
				}
				uses[arg] += loopWeight(b)
				if arg.variable {
					uses[arg] = math.MaxInt32 / 2
				}
			}
		}
	}
	slices.SortStableFunc(shared, func(x, y Vec) int { return uses[y] - uses[x] })
	return shared
}
