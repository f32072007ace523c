package nttsched

import "github.com/butterfly/butterfly/internal/backend"

// forwardScalar is Forward without kernels, from a table of Twiddles.
func (t *Transform[T]) forwardScalar(dst, src []T, reading Reading) {
	p := t.Modulus.P
	for i, x := range src {
		if reading != Reduced {
			x = t.Modulus.One.Times(x, p)
		}
		dst[i] = x
	}
	for half, node := len(dst)>>1, t.node; half > 0; half, node = half>>1, 2*node {
		splitScalar(dst, half, t.forward.W[node:], t.forward.Q[node:], p)
	}
}

// inverseScalar undoes it, for any words.
func (t *Transform[T]) inverseScalar(dst, src []T) {
	p := t.Modulus.P
	for i, x := range src {
		dst[i] = t.scale.Times(x, p)
	}
	for half, node := 1, t.node*len(dst)>>1; half < len(dst); half, node = 2*half, node>>1 {
		mergeScalar(dst, half, t.inverse.W[node:], t.inverse.Q[node:], p)
	}
}

// splitScalar splits the nodes in a, whose halves have so many terms.
func splitScalar[T backend.Word](a []T, half int, w, q []T, p T) {
	for i, k := 0, 0; i < len(a); {
		x, y := a[i], backend.Twiddle[T]{W: w[k], Q: q[k]}.Times(a[i+half], p)
		a[i], a[i+half] = backend.SubMod(x, p-y, p), backend.SubMod(x, y, p)
		if i++; i&half != 0 {
			i, k = i+half, k+1
		}
	}
}

// mergeScalar undoes it, and doubles them.
func mergeScalar[T backend.Word](a []T, half int, w, q []T, p T) {
	for i, k := 0, 0; i < len(a); {
		x, y := a[i], a[i+half]
		a[i], a[i+half] = backend.SubMod(x, p-y, p), backend.Twiddle[T]{W: w[k], Q: q[k]}.Times(backend.SubMod(x, y, p), p)
		if i++; i&half != 0 {
			i, k = i+half, k+1
		}
	}
}
