package ir

import "slices"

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
		b.instrs = slices.DeleteFunc(b.instrs, func(in *instr) bool { return !in.live })
	}
}

// schedule starts each operation as late as its longest path to the end of the
// block allows. Independent chains then advance in step, which hides their
// latency, and a load comes just before its use, which spares registers.
func (b *block) schedule() {
	height := map[*instr]int{}
	for _, in := range slices.Backward(b.instrs) {
		height[in] += max(in.Latency, 1)
		for _, earlier := range slices.Concat(in.args, in.after) {
			height[earlier] = max(height[earlier], height[in])
		}
	}
	slices.SortStableFunc(b.instrs, func(x, y *instr) int { return height[y] - height[x] })
}
