package ir

// KeepOrder makes the operations run in the order they were added. It suits a
// kernel that is short of registers and has parallel work to spare, since
// interleaving that work would only cause spills.
func (f *Func) KeepOrder() { f.ordered = true }
