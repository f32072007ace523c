// This file is butterfly's, and fastlattigo put it here.
//
// MulCoeffsMontgomeryLazy stays Lattigo's, because its unreduced results reach
// the shares of package multiparty, which would no longer be identical.

package ring

// Add sets dst to a + b, less the modulus if it reaches that.
func (s *SubRing) Add(a, b, dst []uint64) {
	if s.swapped(swapSums, a, b, dst) {
		s.fast.lazy.Add(dst, a, b)
	} else {
		s.stockAdd(a, b, dst)
	}
}

// AddLazy sets dst to a + b.
func (s *SubRing) AddLazy(a, b, dst []uint64) {
	if s.swapped(swapSums, a, b, dst) {
		s.fast.lazy.AddLazy(dst, a, b)
	} else {
		s.stockAddLazy(a, b, dst)
	}
}

// Sub sets dst to a - b, plus the modulus if that is negative.
func (s *SubRing) Sub(a, b, dst []uint64) {
	if s.swapped(swapSums, a, b, dst) {
		s.fast.lazy.Sub(dst, a, b)
	} else {
		s.stockSub(a, b, dst)
	}
}

// AddScalar sets dst to a + k, less the modulus if it reaches that.
func (s *SubRing) AddScalar(a []uint64, k uint64, dst []uint64) {
	if s.swapped(swapSums, a, dst, dst) {
		s.fast.lazy.AddScalar(dst, a, k)
	} else {
		s.stockAddScalar(a, k, dst)
	}
}

// AddScalarLazy sets dst to a + k.
func (s *SubRing) AddScalarLazy(a []uint64, k uint64, dst []uint64) {
	if s.swapped(swapSums, a, dst, dst) {
		s.fast.lazy.AddScalarLazy(dst, a, k)
	} else {
		s.stockAddScalarLazy(a, k, dst)
	}
}

// SubScalar sets dst to a - k, plus the modulus if that is negative.
func (s *SubRing) SubScalar(a []uint64, k uint64, dst []uint64) {
	if s.swapped(swapSums, a, dst, dst) {
		s.fast.lazy.AddScalar(dst, a, s.Modulus-k)
	} else {
		s.stockSubScalar(a, k, dst)
	}
}

// Reduce sets dst to the residues of a.
func (s *SubRing) Reduce(a, dst []uint64) {
	if s.swapped(swapScaling, a, dst, dst) {
		s.fast.modulus.Reduce(dst, a)
	} else {
		s.stockReduce(a, dst)
	}
}

// MForm sets dst to a·2^64.
func (s *SubRing) MForm(a, dst []uint64) {
	if s.swapped(swapScaling, a, dst, dst) {
		s.fast.modulus.ToMontgomery(dst, a)
	} else {
		s.stockMForm(a, dst)
	}
}

// IMForm sets dst to a/2^64.
func (s *SubRing) IMForm(a, dst []uint64) {
	if s.swapped(swapScaling, a, dst, dst) {
		s.fast.modulus.FromMontgomery(dst, a)
	} else {
		s.stockIMForm(a, dst)
	}
}

// MulScalarMontgomery sets dst to a·k/2^64.
func (s *SubRing) MulScalarMontgomery(a []uint64, k uint64, dst []uint64) {
	if s.swapped(swapScaling, a, dst, dst) {
		s.fast.modulus.Scale(dst, a, s.plain(k))
	} else {
		s.stockMulScalarMontgomery(a, k, dst)
	}
}

// MulScalarMontgomeryThenAdd sets dst to dst + a·k/2^64.
func (s *SubRing) MulScalarMontgomeryThenAdd(a []uint64, k uint64, dst []uint64) {
	if s.swapped(swapScaling, a, dst, dst) {
		s.fast.lazy.ScaleAdd(dst, a, s.plain(k), dst)
	} else {
		s.stockMulScalarMontgomeryThenAdd(a, k, dst)
	}
}

// SubThenMulScalarMontgomeryTwoModulus sets dst to (a - b)·k/2^64, for b up to
// twice the modulus.
func (s *SubRing) SubThenMulScalarMontgomeryTwoModulus(a, b []uint64, k uint64, dst []uint64) {
	if s.swapped(swapScaling, a, b, dst) {
		s.fast.lazy.SubScale(dst, a, b, s.plain(k))
	} else {
		s.stockSubThenMulScalarMontgomeryTwoModulus(a, b, k, dst)
	}
}

// MulCoeffsMontgomery sets dst to a·b/2^64.
func (s *SubRing) MulCoeffsMontgomery(a, b, dst []uint64) {
	if s.swapped(swapProducts, a, b, dst) {
		s.fast.lazy.MulMontgomery(dst, a, b)
	} else {
		s.stockMulCoeffsMontgomery(a, b, dst)
	}
}

// MulCoeffsMontgomeryThenAdd sets dst to dst + a·b/2^64.
func (s *SubRing) MulCoeffsMontgomeryThenAdd(a, b, dst []uint64) {
	if s.swapped(swapProducts, a, b, dst) {
		s.fast.lazy.MulMontgomeryAdd(dst, a, b, dst)
	} else {
		s.stockMulCoeffsMontgomeryThenAdd(a, b, dst)
	}
}

// MulCoeffsMontgomeryThenSub sets dst to dst - a·b/2^64.
func (s *SubRing) MulCoeffsMontgomeryThenSub(a, b, dst []uint64) {
	if s.swapped(swapProducts, a, b, dst) {
		s.fast.lazy.MulMontgomerySub(dst, a, b, dst)
	} else {
		s.stockMulCoeffsMontgomeryThenSub(a, b, dst)
	}
}

// MulCoeffsMontgomeryThenAddLazy sets dst to dst + a·b/2^64, with only the product
// reduced.
func (s *SubRing) MulCoeffsMontgomeryThenAddLazy(a, b, dst []uint64) {
	if s.swapped(swapLazyProducts, a, b, dst) {
		s.fast.lazy.MulMontgomeryAddLazy(dst, a, b, dst)
	} else {
		s.stockMulCoeffsMontgomeryThenAddLazy(a, b, dst)
	}
}

// MulCoeffsMontgomeryLazyThenAddLazy sets dst to dst + a·b/2^64, with the product
// at least partly reduced.
func (s *SubRing) MulCoeffsMontgomeryLazyThenAddLazy(a, b, dst []uint64) {
	if s.swapped(swapLazyProducts, a, b, dst) {
		s.fast.lazy.MulMontgomeryAddLazy(dst, a, b, dst)
	} else {
		s.stockMulCoeffsMontgomeryLazyThenAddLazy(a, b, dst)
	}
}
