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
	if width < 4 && depth == width && dstStride == width {
		multiplyTinyRows(dst[:rows*width], a, b, width, bStride)
		return
	}
	for row := range rows {
		out, weights := dst[row*dstStride:][:width], a[row*depth:][:depth]
		for c := 0; c < width && width < 4; c++ {
			var sum float64
			for j, w := range weights {
				sum += w * b[j*bStride+c]
			}
			out[c] = sum
		}
		for c := 0; c < width && width >= 4; c += 4 {
			c = min(c, width-4) // the last four may overlap those before
			var s0, s1, s2, s3 float64
			for j, w := range weights {
				x := b[j*bStride+c:][:4]
				s0, s1, s2, s3 = s0+w*x[0], s1+w*x[1], s2+w*x[2], s3+w*x[3]
			}
			out[c], out[c+1], out[c+2], out[c+3] = s0, s1, s2, s3
		}
	}
}

// multiplyTinyRows keeps a square b of at most three rows in registers.
func multiplyTinyRows(dst, a, b []float64, n, stride int) {
	switch a = a[:len(dst)]; n {
	case 1:
		factor := b[0]
		for i, x := range a {
			dst[i] = x * factor
		}
	case 2:
		b00, b01, b10, b11 := b[0], b[1], b[stride], b[stride+1]
		for i := 1; i < len(a); i += 2 {
			x, y := a[i-1], a[i]
			dst[i-1], dst[i] = x*b00+y*b10, x*b01+y*b11
		}
	case 3:
		b0, b1, b2 := [3]float64(b), [3]float64(b[stride:]), [3]float64(b[2*stride:])
		for i := 2; i < len(a); i += 3 {
			x, y, z := a[i-2], a[i-1], a[i]
			dst[i-2], dst[i-1], dst[i] = x*b0[0]+y*b1[0]+z*b2[0], x*b0[1]+y*b1[1]+z*b2[1], x*b0[2]+y*b1[2]+z*b2[2]
		}
	}
}

// transposeReals has its inner loop along the longer side.
func transposeReals(dst, src []float64, rows, columns, dstStride, srcStride int) {
	if columns < rows {
		for column := range columns {
			out := dst[column*dstStride:][:rows]
			for row := range out {
				out[row] = src[row*srcStride+column]
			}
		}
		return
	}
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
