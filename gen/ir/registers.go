package ir

// Scalars returns how many general registers the kernel has reserved so far.
func (f *Func) Scalars() int { return f.scalars }
