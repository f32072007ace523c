package ir

// KeepOrder makes the operations run in the order they were added. It suits a
// kernel that is short of registers and has parallel work to spare, since
// interleaving that work would only cause spills.
func (f *Func) KeepOrder() { f.ordered = true }

// KeepNear lets an operation pass only those within a window. It suits a long kernel
// whose chains must overlap, but which has no registers to start them all.
func (f *Func) KeepNear(window int) { f.window = window }
