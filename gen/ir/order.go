package ir

// KeepOrder makes the operations added so far run in the order they were added.
// It suits a kernel that is short of registers and has parallel work to spare,
// since interleaving that work would only cause spills.
func (f *Func) KeepOrder() {
	var blocks []*block
	for _, s := range f.scopes[0].statements {
		if s.block != nil {
			blocks = append(blocks, s.block)
		}
	}
	prune(blocks)
	for _, b := range blocks {
		for i := 1; i < len(b.instrs); i++ {
			b.instrs[i].after = append(b.instrs[i].after, b.instrs[i-1])
		}
	}
}
