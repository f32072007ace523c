package ir

import (
	"math/rand/v2"
	"slices"
)

// The tuning of the annealer. Time is counted in operations, so a cycle of the
// assumed core is issueWidth long.
const (
	// stretch makes each cycle of latency count for more than that, which leaves
	// the core room for its own choices.
	stretch = 6
	// portPenalty weighs a wait for a pipe against a wait for an argument.
	portPenalty = 4
	// movesEach is how many moves are tried for each operation, and reach is how
	// many others one may pass.
	movesEach, reach = 80, 16
	// cooling is how many moves pass before the largest accepted loss falls by one.
	cooling = 200
)

// An annealer improves the order of a block that is short of registers, where
// the scheduler's greed starts work that it then has no room to finish. It
// moves operations at random, and accepts ever less of a loss.
type annealer struct {
	operations []operation
	registers  int
	// Scratch, for each operation.
	readyAt, usesLeft []int
	carried           []bool
}

// An operation is an instruction whose neighbours in its block are numbered.
type operation struct {
	*instr
	args, before, behind []int
	uses, delay          int
}

// isWorthAnnealing reports whether a schedule of so many cycles leaves the pipes
// idle a fifth of the time. The core itself overlaps short blocks, and long ones
// measure no better for it.
func (b *block) isWorthAnnealing(cycles int) bool {
	busy := 0
	for _, in := range b.instrs {
		if in.access == nil {
			busy++
		}
	}
	return 100 <= len(b.instrs) && len(b.instrs) <= 320 && 5*busy < 4*issueWidth*cycles
}

// anneal reorders the block for so many registers of its own.
func (b *block) anneal(registers int) {
	a, n := newAnnealer(b, registers), len(b.instrs)
	order, trial := make([]int, n), make([]int, n)
	for i := range order {
		order[i] = i
	}
	random, cost := rand.New(rand.NewPCG(1, 0)), a.cost(order)
	for left := movesEach * n; left > 0; left-- {
		if !a.move(trial, order, random.IntN(n), 2*random.IntN(2)-1, 1+random.IntN(reach)) {
			continue
		}
		if c := a.cost(trial); c-cost <= random.IntN(1+left/cooling) {
			order, trial, cost = trial, order, c
		}
	}
	for i, x := range order {
		b.instrs[i] = a.operations[x].instr
	}
}

func newAnnealer(b *block, registers int) *annealer {
	n := len(b.instrs)
	a := &annealer{make([]operation, n), registers, make([]int, n), make([]int, n), make([]bool, n)}
	for i, in := range b.instrs {
		op := &a.operations[i]
		op.instr = in
		if in.access == nil {
			op.delay = stretch * in.Latency
		}
		for _, earlier := range in.needs() {
			j := slices.Index(b.instrs, earlier)
			op.before, a.operations[j].behind = append(op.before, j), append(a.operations[j].behind, i)
			if slices.Contains(in.args, earlier) {
				op.args = append(op.args, j)
				a.operations[j].uses++
			}
		}
	}
	return a
}

// move sets trial to the order with one operation moved past so many others, in
// the direction of step. It carries along those that it may not pass, and
// reports whether it passed any.
func (a *annealer) move(trial, order []int, at, step, distance int) bool {
	copy(trial, order)
	from, load := at, []int{order[at]}
	a.carried[order[at]] = true
	for next := at + step; 0 <= next && next < len(order) && (at-from)*step < distance; next += step {
		x := order[next]
		ties := a.operations[x].before
		if step < 0 {
			ties = a.operations[x].behind
		}
		if a.carried[x] = slices.ContainsFunc(ties, func(y int) bool { return a.carried[y] }); a.carried[x] {
			load = append(load, x)
		} else {
			trial[at], at = x, at+step
		}
	}
	for i, x := range load {
		trial[at+i*step], a.carried[x] = x, false
	}
	return at != from
}

// cost adds up how long the operations would wait if the core took them at its
// full rate, and a penalty wherever the registers overflow.
func (a *annealer) cost(order []int) (cost int) {
	var portFreeAt [ports]int
	now, live := 0, 0
	for _, x := range order {
		op, start := &a.operations[x], 0
		for _, y := range op.before {
			start = max(start, a.readyAt[y])
		}
		if op.access == nil && !op.effect {
			now++
			start = max(start, now)
			cost += start - now
		}
		if op.Port != AnyPort {
			free := max(portFreeAt[op.Port], now)
			cost += portPenalty * (free - now)
			portFreeAt[op.Port] = free + issueWidth/portWidth
		}
		a.readyAt[x], a.usesLeft[x] = start+op.delay, op.uses

		for _, y := range op.args {
			if a.usesLeft[y]--; a.usesLeft[y] == 0 {
				live--
			}
		}
		if !op.effect {
			live++
		}
		cost += max(live-a.registers, 0) * len(order) / 3
	}
	return cost
}
