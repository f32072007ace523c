package ir

import "fmt"

// Escapable adds body, which may jump to the label after it. Nothing later may
// use a value that is first computed after such a jump.
func (f *Func) Escapable(body func(end string)) {
	f.labels++
	end := fmt.Sprint("escape", f.labels)
	body(end)
	f.scalar(func(m Machine) { m.Label(end) })
}

// Branch adds an operation that may jump, depending on its arguments. It ends its
// block, so nothing that is added later comes before it.
func (f *Func) Branch(emit func(args []Place), args ...Vec) {
	f.Effect(Op{Emit: func(_ Place, args []Place) { emit(args) }}, args...)
	f.scalar(func(Machine) {})
}
