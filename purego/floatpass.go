package purego

import (
	"math"
	"math/cmplx"

	"github.com/butterfly/butterfly/internal/backend"
)

// A floatNode runs a pass on one node.
type floatNode func(a, w []complex128, stride, width int)

func floatPasses(two, four, eight floatNode, d backend.Direction) (passes [len(backend.Radices)]backend.FloatPass) {
	for i, radix := range backend.Radices {
		run := map[int]floatNode{2: two, 4: four, 8: eight}[radix]
		if run == nil {
			run = oddNode(radix, d)
		}
		passes[i] = func(a, w []complex128, stride, width, nodes, trees int) {
			for tree := range trees {
				for node := range nodes {
					run(a[(tree*nodes+node)*radix*stride:], w[node*(radix-1):], stride, width)
				}
			}
		}
	}
	return passes
}

// turned returns -i·x.
func turned(x complex128) complex128 { return complex(imag(x), -real(x)) }

// over returns x/w for |w| = 1.
func over(x, w complex128) complex128 {
	return complex(real(x)*real(w)+imag(x)*imag(w), imag(x)*real(w)-real(x)*imag(w))
}

// dft4 with its odd terms exchanged is the inverse transform.
func dft4(a, b, c, d complex128) (_, _, _, _ complex128) {
	a, c, b, d = a+c, a-c, b+d, turned(b-d)
	return a + b, c + d, a - b, c - d
}

// eighths multiplies its arguments by the first three powers of exp(-2πi/8).
func eighths(a, b, c complex128) (_, _, _ complex128) {
	const h = math.Sqrt2 / 2
	return complex(h*(real(a)+imag(a)), h*(imag(a)-real(a))), turned(b), complex(h*(imag(c)-real(c)), -h*(real(c)+imag(c)))
}

func split2(a, w []complex128, s, width int) {
	for i := range width {
		x, y := a[i], a[i+s]*w[0]
		a[i], a[i+s] = x+y, x-y
	}
}

func merge2(a, w []complex128, s, width int) {
	for i := range width {
		x, y := a[i], a[i+s]
		a[i], a[i+s] = x+y, over(x-y, w[0])
	}
}

func split4(a, w []complex128, s, width int) {
	for i := range width {
		a[i], a[i+s], a[i+2*s], a[i+3*s] = dft4(a[i], a[i+s]*w[0], a[i+2*s]*w[1], a[i+3*s]*w[2])
	}
}

func merge4(a, w []complex128, s, width int) {
	for i := range width {
		x0, x1, x2, x3 := dft4(a[i], a[i+3*s], a[i+2*s], a[i+s])
		a[i], a[i+s], a[i+2*s], a[i+3*s] = x0, over(x1, w[0]), over(x2, w[1]), over(x3, w[2])
	}
}

func split8(a, w []complex128, s, width int) {
	w = w[:7]
	for i := range width {
		e0, e1, e2, e3 := dft4(a[i], a[i+2*s]*w[1], a[i+4*s]*w[3], a[i+6*s]*w[5])
		o0, o1, o2, o3 := dft4(a[i+s]*w[0], a[i+3*s]*w[2], a[i+5*s]*w[4], a[i+7*s]*w[6])
		o1, o2, o3 = eighths(o1, o2, o3)
		a[i], a[i+s], a[i+2*s], a[i+3*s] = e0+o0, e1+o1, e2+o2, e3+o3
		a[i+4*s], a[i+5*s], a[i+6*s], a[i+7*s] = e0-o0, e1-o1, e2-o2, e3-o3
	}
}

func merge8(a, w []complex128, s, width int) {
	w = w[:7]
	for i := range width {
		e0, e1, e2, e3 := dft4(a[i], a[i+6*s], a[i+4*s], a[i+2*s])
		o0, o1, o2, o3 := dft4(a[i+7*s], a[i+5*s], a[i+3*s], a[i+s])
		o1, o2, o3 = eighths(o1, o2, o3)
		a[i], a[i+4*s] = e0+o0, over(e0-o0, w[3])
		a[i+s], a[i+5*s] = over(e1+o1, w[0]), over(e1-o1, w[4])
		a[i+2*s], a[i+6*s] = over(e2+o2, w[1]), over(e2-o2, w[5])
		a[i+3*s], a[i+7*s] = over(e3+o3, w[2]), over(e3-o3, w[6])
	}
}

// oddNode pairs row j with row radix-j: their sum meets the cosines, and their
// difference the sines.
func oddNode(radix int, d backend.Direction) floatNode {
	half := radix / 2
	var roots [4][4]complex128
	for k := 1; k <= half; k++ {
		for j := 1; j <= half; j++ {
			turn := j * k % radix
			roots[k][j] = backend.OddRoots[radix][min(turn, radix-turn)-1]
			if (turn > half) != (d == backend.Inverse) {
				roots[k][j] = cmplx.Conj(roots[k][j])
			}
		}
	}
	return func(a, w []complex128, s, width int) {
		var sums, differences [4]complex128
		for i := range width {
			first := a[i]
			for j := 1; j <= half; j++ {
				x, y := a[i+j*s], a[i+(radix-j)*s]
				if d == backend.Forward {
					x, y = x*w[j-1], y*w[radix-j-1]
				}
				sums[j], differences[j] = x+y, turned(x-y)
				a[i] += sums[j]
			}
			for k := 1; k <= half; k++ {
				even, odd := first, 0i
				for j := 1; j <= half; j++ {
					even += scaled(sums[j], real(roots[k][j]))
					odd += scaled(differences[j], imag(roots[k][j]))
				}
				x, y := even+odd, even-odd
				if d == backend.Inverse {
					x, y = over(x, w[k-1]), over(y, w[radix-k-1])
				}
				a[i+k*s], a[i+(radix-k)*s] = x, y
			}
		}
	}
}
