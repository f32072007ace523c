package ir

import "slices"

// An allocator assigns the registers of one kernel. A value that outlives its
// block is either pinned to a register throughout or kept in a stack slot. The
// other registers serve each block in turn, and when they run out the value
// that is needed last is evicted.
type allocator struct {
	registers int
	pinned    map[Vec]int
	shared    map[Vec]bool // used outside the block that defines it
	slots     map[Vec]int
	firstSlot int
	cost      int // stack traffic, weighted by loop depth

	// The state of the current block.
	rest   []*instr
	holder []Vec
	weight int
	code   []func(Machine)
}

// minimumFree is enough registers for the arguments and result of any operation.
const minimumFree = 6

func loopWeight(b *block) int { return 1 << (4 * b.depth) }

func (a *allocator) allocate(b *block) []func(Machine) {
	a.holder, a.weight, a.code = make([]Vec, a.registers), loopWeight(b), nil
	for v, register := range a.pinned {
		a.holder[register] = v
	}
	for i, in := range b.instrs {
		a.rest = b.instrs[i+1:]
		a.place(in)
	}
	return a.code
}

func (a *allocator) place(in *instr) {
	args := make([]Place, len(in.args))
	for i, arg := range in.args {
		register := slices.Index(a.holder, arg)
		switch {
		case register >= 0:
			args[i] = Place{Index: register}
		case in.LastFromMemory && i == len(args)-1:
			args[i] = a.slot(arg)
			a.cost += a.weight
		default:
			args[i] = a.take(in.args)
			a.holder[args[i].Index] = arg
			a.move(args[i], a.slot(arg))
		}
	}
	var dst Place
	if in.Tied {
		dst = a.tie(in, args[0])
	}
	for _, arg := range in.args {
		if register := slices.Index(a.holder, arg); register >= 0 && a.isDead(arg) {
			a.holder[register] = nil
		}
	}
	if !in.Tied && !in.effect {
		dst = a.take(nil)
	}
	if in.Emit == nil { // Set
		a.move(args[1], args[0])
		return
	}
	a.code = append(a.code, func(Machine) { in.Emit(dst, args) })
	if register, ok := a.pinned[in]; ok {
		a.move(Place{Index: register}, dst)
	} else if !in.effect {
		a.holder[dst.Index] = in
		if a.shared[in] {
			a.move(a.slot(in), dst)
		}
	}
}

// tie returns a register that holds the first argument and may be overwritten.
func (a *allocator) tie(in *instr, first Place) Place {
	if a.isDead(in.args[0]) {
		return first
	}
	dst := a.take(in.args)
	a.move(dst, first)
	return dst
}

// nextUse returns the distance to the next use of v in this block, or -1.
func (a *allocator) nextUse(v Vec) int {
	return slices.IndexFunc(a.rest, func(in *instr) bool { return slices.Contains(in.args, v) })
}

func (a *allocator) isDead(v Vec) bool {
	_, pinned := a.pinned[v]
	return !pinned && a.nextUse(v) < 0
}

// take returns an empty register, evicting any value but those to keep.
func (a *allocator) take(keep []Vec) Place {
	if register := slices.Index(a.holder, nil); register >= 0 {
		return Place{Index: register}
	}
	victim, farthest := -1, -1
	for register, v := range a.holder {
		if _, pinned := a.pinned[v]; pinned || slices.Contains(keep, v) {
			continue
		}
		distance := a.nextUse(v)
		if distance < 0 {
			distance = len(a.rest)
		}
		if distance > farthest {
			victim, farthest = register, distance
		}
	}
	v := a.holder[victim]
	if _, saved := a.slots[v]; !saved {
		a.move(a.slot(v), Place{Index: victim})
	}
	a.holder[victim] = nil
	return Place{Index: victim}
}

func (a *allocator) slot(v Vec) Place {
	if _, ok := a.slots[v]; !ok {
		a.slots[v] = a.firstSlot + len(a.slots)
	}
	return Place{Index: a.slots[v], OnStack: true}
}

func (a *allocator) move(dst, src Place) {
	switch {
	case dst.OnStack:
		a.cost += 6 * a.weight
	case src.OnStack:
		a.cost += 2 * a.weight
	}
	a.code = append(a.code, func(m Machine) { m.Move(dst, src) })
}
