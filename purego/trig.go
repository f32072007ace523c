package purego

import "github.com/butterfly/butterfly/internal/backend"

// Trig returns the kernels of the cosine and sine transforms.
func Trig() []*backend.TrigKernels {
	return []*backend.TrigKernels{{
		Lanes: 1, Multiply: multiplyMatrices, Transpose: transposeReals,
		Split: splitParts, Join: joinParts, Mirror: mirrorReals, Exchange: exchangeParts,
	}}
}

func multiplyMatrices(dst, a, b []float64, rows, depth, width, dstStride, bStride int) {
	for row := range rows {
		out, weights, c := dst[row*dstStride:][:width], a[row*depth:][:depth], 0
		for ; c+4 <= width; c += 4 {
			var s0, s1, s2, s3 float64
			for j, w := range weights {
				x := b[j*bStride+c:][:4]
				s0, s1, s2, s3 = s0+w*x[0], s1+w*x[1], s2+w*x[2], s3+w*x[3]
			}
			out[c], out[c+1], out[c+2], out[c+3] = s0, s1, s2, s3
		}
		var rest [3]float64
		for i := range width - c {
			for j, w := range weights {
				rest[i] += w * b[j*bStride+c+i]
			}
		}
		for i := range width - c {
			out[c+i] = rest[i]
		}
	}
}

func transposeReals(dst, src []float64, rows, columns, dstStride, srcStride int) {
	for row := range rows {
		for column, x := range src[row*srcStride:][:columns] {
			dst[column*dstStride+row] = x
		}
	}
}

func splitParts(z, twiddles []complex128, lo, hi []float64, re, im float64) {
	for k, x := range z {
		if len(twiddles) > 0 {
			x *= twiddles[k]
		}
		lo[k], hi[len(hi)-1-k] = re*real(x), im*imag(x)
	}
}

func joinParts(z, twiddles []complex128, lo, hi []float64, re, im float64) {
	for k := range z {
		z[k] = complex(re*lo[k], im*hi[len(hi)-1-k])
		if len(twiddles) > 0 {
			z[k] *= twiddles[k]
		}
	}
}

func mirrorReals(x, lo, hi []float64, re, im float64) {
	for k, v := range x {
		lo[k], hi[len(hi)-1-k] = re*v, im*v
	}
}

func exchangeParts(lo, hi []complex128, re, im float64) {
	for k, x := range lo {
		y := &hi[len(hi)-1-k]
		lo[k], *y = complex(re*real(x), im*imag(*y)), complex(re*real(*y), im*imag(x))
	}
}
