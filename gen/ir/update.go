package ir

import "slices"

// Update is Set for a value that one tied operation makes of the variable, which is
// its first argument and no other. It runs in the variable's register, without the
// two moves of Get and Set.
func (f *Func) Update(v Variable, operation func(current Vec) Vec) {
	current := f.Get(v)
	in := operation(current)
	if !in.Tied || in.args[0] != current || slices.Contains(in.args[1:], current) {
		panic("an update is not tied to its variable")
	}
	emit := in.Emit
	in.args[0], in.Tied, in.effect = v.cell, false, true
	in.Emit = func(_ Place, args []Place) { emit(args[0], args) }
	for _, earlier := range in.block.instrs {
		if earlier != in && earlier != current && slices.Contains(earlier.args, v.cell) {
			in.after = append(in.after, earlier)
		}
	}
}
