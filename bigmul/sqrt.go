package bigmul

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/scratch"
)

// Sqrt sets z to ⌊√x⌋ and returns z, as z.Sqrt(x) does. The two may be the same. It
// panics if x is negative.
//
// Time is O(n log n): for x of 2n words, about three products of n by n words.
func Sqrt(z, x *big.Int) *big.Int { return standard.sqrt(z, x) }

func (e engine) sqrt(z, x *big.Int) *big.Int {
	words := x.Bits()
	switch {
	case x.Sign() <= 0:
		return z.Sqrt(x)
	case len(words) < e.from.root:
		return shortRoot(z, x)
	}
	// Scale x by a power of four, to 2n words with one of the top two bits set.
	n := (len(words) + 1) / 2
	shift := uint(len(words)%2*bits.UintSize+bits.LeadingZeros(uint(words[len(words)-1]))) &^ 1
	buffer := scratch.Get[big.Word](2*n + 1 + 2*(n+1))
	square, guarded, spare := buffer.Data[:2*n+1], buffer.Data[2*n+1:][:n+1], buffer.Data[3*n+2:]
	nat.ShiftLeft(square, words, shift)
	square = square[:2*n]

	e.estimateRoot(guarded, spare, square)
	root := guarded[1:]
	if guarded[0] > math.MaxUint-rootError { // the next number may be the root
		e.subSquare(spare, square, root)
		if nat.Sub(spare, root) == 0 && nat.Less(root, spare) {
			nat.AddWord(root, 1)
		}
	}
	result := nat.Storage(z, n, words, nil)
	nat.ShiftRight(result, root, shift/2)
	buffer.Release()
	return z.SetBits(result)
}

// shortRoot is Sqrt for x > 0. Unlike math/big's, each of its divisions doubles the
// precision, so their number and their lengths follow from the length of x alone.
func shortRoot(z, x *big.Int) *big.Int {
	if x.IsUint64() {
		return z.SetUint64(wordRoot(x.Uint64()))
	}
	n := len(x.Bits()) + 4 // math/big wants some room to spare
	buffer := scratch.Get[big.Word](4 * n)
	var root, top, quotient, rest big.Int
	for i, v := range [...]*big.Int{&root, &top, &quotient, &rest} {
		v.SetBits(buffer.Data[i*n : i*n : (i+1)*n])
	}
	// Throughout, root is within less than 1 of that of x/4^(half-known), rounded down.
	half := uint(x.BitLen()-1) / 2
	steps := uint(bits.Len(half)) - 5
	known := half >> steps
	root.SetUint64(wordRoot(top.Rsh(x, 2*(half-known)).Uint64()))
	for steps > 0 {
		steps--
		next := half >> steps
		quotient.QuoRem(top.Rsh(x, 2*half-known-next+1), &root, &rest)
		root.Lsh(&root, next-known-1).Add(&root, &quotient)
		known = next
	}
	if top.Mul(&root, &root).Cmp(x) > 0 {
		root.Sub(&root, one)
	}
	z.Set(&root)
	buffer.Release()
	return z
}

func wordRoot(x uint64) uint64 {
	root := min(uint64(math.Sqrt(float64(x))), math.MaxUint32) // right, or one too large
	if root*root > x {
		root--
	}
	return root
}

// rootError exceeds how far estimateRoot falls short, in its lowest word.
const rootError = 4

// estimateRoot sets s to the root of x with one word after the point, or to slightly
// less. It leaves a reciprocal of the root at the top of v, and returns its precision.
//
// A step of Newton's, s + (x - s²)/2s, nearly doubles the words of the root. The
// reciprocal that it needs follows one step behind.
func (e engine) estimateRoot(s, v, x []big.Word) (precision int) {
	k := len(x) / 2
	h := (k + 3) / 2
	if h >= k {
		var scaled, root big.Int
		nat.Fill(s, shortRoot(&root, scaled.Lsh(new(big.Int).SetBits(x), 2*bits.UintSize)).Bits())
		return 0
	}
	added := k - h
	known := e.estimateRoot(s[added:], v, x[2*added:])
	root, reciprocal := s[added+1:], v[len(v)-h-1:]
	if known == 0 {
		e.invert(reciprocal, root)
	} else {
		// The root has since grown by under two units, for which the shortfall has room.
		e.refine(reciprocal, root, known)
	}

	buffer := scratch.Get[big.Word](h + 1 + added + 2)
	residual, correction := buffer.Data[:h+1], buffer.Data[h+1:]
	e.subSquare(residual, x[2*added:], root)
	f := e.Prepare(reciprocal, len(residual), intmath.CeilPow2(2*h+1), 1)
	e.Window(correction, 2*h-added-1, residual, &f)
	f.Release()
	nat.ShiftRight(correction, correction, 1)
	clear(s[:added+1])
	nat.Add(s, correction)
	nat.SubWord(s, 1) // the step overshoots, by far less than this
	buffer.Release()
	return h
}

// subSquare sets dst, which has one word more than s, to x - s².
func (e engine) subSquare(dst, x, s []big.Word) {
	f := e.Prepare(s, len(s), nat.WrapSize(len(dst)), 1)
	e.SubProduct(dst, x, 0, s, &f)
	f.Release()
}
