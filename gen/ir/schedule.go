package ir

import (
	"cmp"
	"math"
	"slices"
)

// prune drops the operations whose results reach no effect.
func prune(blocks []*block) {
	for _, b := range slices.Backward(blocks) {
		for _, in := range slices.Backward(b.instrs) {
			if in.live = in.live || in.effect; in.live {
				for _, arg := range in.args {
					arg.live = true
				}
			}
		}
		dead := func(in *instr) bool { return !in.live }
		b.instrs = slices.DeleteFunc(b.instrs, dead)
		for _, in := range b.instrs {
			in.after = slices.DeleteFunc(in.after, dead)
		}
	}
}

// The core that schedules assume: four vector pipes, of which two multiply and
// two permute.
const (
	issueWidth = 4
	portWidth  = 2
	// skew is how far each operation of the source lags behind the one before,
	// in cycles. It staggers the copies of an unrolled body, so that they want
	// different pipes at any time and do not all need registers at once.
	skew = 0.09
	// patience is how many idle cycles pass before a spill is accepted.
	patience = 10
)

// A scheduler orders one block by simulating that core. A core's own window is
// too short to overlap whole butterflies, so the order matters even though it
// executes out of order.
type scheduler struct {
	block   *block
	order   []*instr
	readyAt map[*instr]int // of the operations issued so far
	uses    map[Vec]int    // that have not been issued
	free    int            // registers
}

// newScheduler also counts the values that the block takes from others.
func newScheduler(b *block) (s scheduler, invariants int) {
	s = scheduler{block: b, readyAt: map[*instr]int{}, uses: map[Vec]int{}}
	for _, in := range b.instrs {
		for _, arg := range in.args {
			if s.uses[arg]++; s.uses[arg] == 1 && arg.block != b {
				invariants++
			}
		}
	}
	return s, invariants
}

func (b *block) schedule(registers int) {
	s, invariants := newScheduler(b)
	s.free = registers - min(invariants, registers/2) // the others are read from the stack
	waiting, cycle := b.byUrgency(), 0
	for idle := 0; len(waiting) > 0; cycle++ {
		before := len(s.order)
		s.fill(cycle, waiting, idle >= patience)
		if idle++; len(s.order) > before {
			idle, waiting = 0, slices.DeleteFunc(waiting, s.issued)
		}
	}
	b.instrs = s.order
	if b.isWorthAnnealing(cycle) {
		b.anneal(registers - min(invariants, registers/4))
	}
}

// scheduleNear picks only from the first operations that still wait. That window,
// and no count of registers, bounds the values in flight.
func (b *block) scheduleNear(window int) {
	s, _ := newScheduler(b)
	s.free = math.MaxInt / 2
	waiting := slices.DeleteFunc(slices.Clone(b.instrs), s.onDemand)
	for cycle := 0; len(waiting) > 0; cycle++ {
		s.fill(cycle, waiting[:min(window, len(waiting))], false)
		waiting = slices.DeleteFunc(waiting, s.issued)
	}
	b.instrs = s.order
}

// byUrgency sorts the block by the longest path to its end, with the skew.
func (b *block) byUrgency() []*instr {
	urgency := map[*instr]float64{}
	for i, in := range slices.Backward(b.instrs) {
		urgency[in] += float64(max(in.Latency, 1))
		for _, earlier := range in.needs() {
			urgency[earlier] = max(urgency[earlier], urgency[in])
		}
		urgency[in] -= float64(skew * float64(i)) // rounded alike on every host
	}
	return slices.SortedStableFunc(slices.Values(b.instrs), func(x, y *instr) int { return cmp.Compare(urgency[y], urgency[x]) })
}

// needs lists what must come before an operation, within its block.
func (in *instr) needs() []*instr {
	return slices.DeleteFunc(slices.Concat(in.args, in.after), func(e *instr) bool { return e.block != in.block })
}

// fill issues the most urgent operations that can start in a cycle.
func (s *scheduler) fill(cycle int, waiting []*instr, maySpill bool) {
	var busy [ports]int
	total := 0
	for _, in := range waiting {
		full := !in.effect && (total == issueWidth || in.Port != AnyPort && busy[in.Port] == portWidth)
		if full || s.issued(in) || s.onDemand(in) || !s.ready(in, cycle) || s.growth(in) > max(s.free, 0) && !maySpill {
			continue
		}
		s.issue(in, cycle)
		maySpill = false
		if !in.effect {
			total++
			busy[in.Port]++
		}
	}
}

func (s *scheduler) issued(in *instr) bool {
	_, ok := s.readyAt[in]
	return ok
}

// onDemand reports whether an operation is a read that is issued with its first
// user. That spares a register, and the core runs reads ahead by itself.
func (s *scheduler) onDemand(in *instr) bool { return in.access != nil && s.uses[in] > 0 }

func (s *scheduler) ready(in *instr, cycle int) bool {
	for _, list := range [2][]*instr{in.args, in.after} {
		for _, e := range list {
			at, issued := s.readyAt[e]
			available := e.block != s.block || issued && at <= cycle || !issued && s.onDemand(e) && s.ready(e, cycle)
			if !available {
				return false
			}
		}
	}
	return true
}

// growth returns how many more registers are taken after an operation.
func (s *scheduler) growth(in *instr) (n int) {
	if !in.effect {
		n++
	}
	for _, arg := range in.args {
		if arg.block == s.block && !s.issued(arg) {
			n++
		}
		if arg.block == s.block && s.uses[arg] == 1 {
			n--
		}
	}
	return n
}

func (s *scheduler) issue(in *instr, cycle int) {
	for _, e := range in.needs() {
		if !s.issued(e) {
			s.issue(e, cycle-e.Latency)
		}
	}
	s.free -= s.growth(in)
	for _, arg := range in.args {
		s.uses[arg]--
	}
	s.readyAt[in] = cycle + in.Latency
	s.order = append(s.order, in)
}
