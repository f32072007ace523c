package workers

// Step is the most elements that one call to assembly, copy or clear should
// cover. None of those can be preempted.
const Step = 1 << 14

// Checkpoint lets the scheduler preempt the caller. A loop that calls nothing
// but assembly needs it: only the prologue of a Go function that is no leaf
// looks for a request to stop.
//
//go:noinline
func Checkpoint() { leaf() }

//go:noinline
func leaf() {}

// Copy is the built-in copy for slices that do not overlap, in steps.
func Copy[E any](dst, src []E) {
	n := min(len(dst), len(src))
	for lo := 0; lo < n; lo += Step {
		Checkpoint()
		copy(dst[lo:min(lo+Step, n)], src[lo:])
	}
}

// Reverse is Copy with the elements of src last first.
func Reverse[E any](dst, src []E) {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[len(src)-1-i] = x
	}
}

// Clear is the built-in clear, in steps.
func Clear[E any](dst []E) {
	for lo := 0; lo < len(dst); lo += Step {
		Checkpoint()
		clear(dst[lo:min(lo+Step, len(dst))])
	}
}
