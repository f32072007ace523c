// Package window works out which inputs some terms of a convolution depend on.
package window

// Window is N ≥ 1 terms, From a first one, of the convolution of inputs with
// LenA and LenB terms. All of them exist.
type Window struct{ LenA, LenB, From, N int }

// Full returns the window of all the terms.
func Full(lenA, lenB int) Window { return Window{lenA, lenB, 0, lenA + lenB - 1} }

// Total returns how many terms the convolution has.
func (w Window) Total() int { return w.LenA + w.LenB - 1 }

// Above returns how many terms follow the window.
func (w Window) Above() int { return w.Total() - w.From - w.N }

// Trim returns the same terms as a window on only those of the inputs that reach
// them, and where those start. Fewer terms than the shorter input has then lie
// below the window, and fewer above it.
func (w Window) Trim() (trimmed Window, startA, startB int) {
	startA, startB = max(w.From-w.LenB+1, 0), max(w.From-w.LenA+1, 0)
	end := w.From + w.N
	return Window{min(end, w.LenA) - startA, min(end, w.LenB) - startB, w.From - startA - startB, w.N}, startA, startB
}

// LongerFirst returns the window with the longer input for its a.
func (w Window) LongerFirst() Window {
	return Window{max(w.LenA, w.LenB), min(w.LenA, w.LenB), w.From, w.N}
}

// Trim is [Window.Trim] on the inputs themselves. It returns the longer first.
func Trim[E any](a, b []E, from, n int) (long, short []E, w Window) {
	w, startA, startB := Window{len(a), len(b), from, n}.Trim()
	a, b = a[startA:][:w.LenA], b[startB:][:w.LenB]
	if len(a) < len(b) {
		return b, a, w.LongerFirst()
	}
	return a, b, w
}

// Cycle returns the length of the shortest cyclic convolution in which nothing
// wraps onto the window. Trimmed inputs fit in it.
func (w Window) Cycle() int { return max(w.From+w.N, w.Total()-w.From) }

// Products returns how many products the terms of a trimmed window sum.
func (w Window) Products() float64 {
	below, above := float64(w.From), float64(w.Above())
	return float64(w.LenA)*float64(w.LenB) - (below*(below+1)+above*(above+1))/2
}
