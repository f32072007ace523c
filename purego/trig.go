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
	if width <= backend.ShortRow && depth == width && dstStride == width {
		multiplyShortRows(dst[:rows*width], a, b, width, bStride)
		return
	}
	for row := 0; row < rows && width >= 4; row++ {
		out, weights := dst[row*dstStride:][:width], a[row*depth:][:depth]
		for c := 0; c+4 <= width; c += 4 {
			out[c], out[c+1], out[c+2], out[c+3] = fourAlongRow(weights, b[c:], bStride)
		}
	}
	for c := width &^ 3; c < width; c++ {
		multiplyColumn(dst[c:], a[:rows*depth], b[c:], depth, dstStride, bStride)
	}
}

// fourAlongRow returns the products of a row with the first four columns of b.
func fourAlongRow(row, b []float64, stride int) (s0, s1, s2, s3 float64) {
	for j, w := range row {
		x := b[j*stride : j*stride+4 : j*stride+4]
		s0, s1, s2, s3 = s0+w*x[0], s1+w*x[1], s2+w*x[2], s3+w*x[3]
	}
	return s0, s1, s2, s3
}

// multiplyColumn takes four rows of a at a time, and then those that are left.
func multiplyColumn(dst, a, column []float64, depth, dstStride, stride int) {
	at := 0
	for ; len(a) >= 4*depth; a, at = a[4*depth:], at+4*dstStride {
		var s0, s1, s2, s3 float64
		a1, a2, a3 := a[depth:][:depth], a[2*depth:][:depth], a[3*depth:][:depth]
		for j, w := range a[:depth] {
			x := column[j*stride]
			s0, s1, s2, s3 = s0+w*x, s1+a1[j]*x, s2+a2[j]*x, s3+a3[j]*x
		}
		dst[at], dst[at+dstStride], dst[at+2*dstStride], dst[at+3*dstStride] = s0, s1, s2, s3
	}
	for ; len(a) > 0; a, at = a[depth:], at+dstStride {
		var sum float64
		for j, w := range a[:depth] {
			sum += w * column[j*stride]
		}
		dst[at] = sum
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

// multiplyShortRows keeps each row of a, of 4 to backend.ShortRow terms, in registers.
func multiplyShortRows(dst, a, b []float64, n, stride int) {
	var columns [backend.ShortRow][backend.ShortRow]float64
	for j := range n {
		for c, w := range b[j*stride:][:n] {
			columns[c][j] = w
		}
	}
	for ; len(dst) > 0; dst, a = dst[n:], a[n:] {
		x := a[:n]
		var x4, x5, x6, x7 float64
		switch len(x) {
		case 8:
			x4, x5, x6, x7 = x[4], x[5], x[6], x[7]
		case 7:
			x4, x5, x6 = x[4], x[5], x[6]
		case 6:
			x4, x5 = x[4], x[5]
		case 5:
			x4 = x[4]
		}
		x3, x2, x1, x0, out := x[3], x[2], x[1], x[0], dst[:n]
		for c := range columns[:n] {
			w := &columns[c]
			sum := x0*w[0] + x1*w[1] + (x2*w[2] + x3*w[3])
			if n > 4 {
				if sum += x4*w[4] + x5*w[5]; n > 6 {
					sum += x6*w[6] + x7*w[7]
				}
			}
			out[c] = sum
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
