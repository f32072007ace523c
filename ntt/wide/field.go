package wide

import (
	"math/big"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	linked "github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/purego"
)

var classes = linked.Load(asm.Wide, purego.Wide())

// A field is the arithmetic modulo an odd p on one back end.
type field struct {
	p *big.Int
	m *backend.WideModulus
	// classes has ever fewer lanes, and ends with one.
	classes []*backend.WideKernels
}

func newField(p *big.Int, b dispatch.Backend) *field {
	return &field{p, backend.NewWideModulus(p), classes.On(options.SetOf(b))}
}

func (f *field) times(a, b *big.Int) *big.Int {
	product := new(big.Int).Mul(a, b)
	return product.Mod(product, f.p)
}

func (f *field) power(x *big.Int, e int) *big.Int {
	return new(big.Int).Exp(x, big.NewInt(int64(e)), f.p)
}

// shifted returns the residue of x·2^bits, which at 256 is the Montgomery form.
func (f *field) shifted(x *big.Int, bits uint) element {
	z := new(big.Int).Lsh(x, bits)
	return backend.Uint256Of(z.Mod(z, f.p))
}

// longestCall is the most elements for one call of a kernel, which cannot be preempted.
const longestCall = 1 << 11

// In add, sub, mul and scale, dst either is an input or overlaps none.

func (f *field) add(dst, a, b []element) {
	for i := range dst {
		dst[i] = f.m.Add(a[i], b[i])
	}
}

func (f *field) sub(dst, a, b []element) {
	for i := range dst {
		dst[i] = f.m.Sub(a[i], b[i])
	}
}

// mul sets dst = a·b / 2^256, for any a.
func (f *field) mul(dst, a, b []element) { f.products(dst, a, b, 1) }

// scale is mul by one residue.
func (f *field) scale(dst, a []element, factor element) {
	copies, buffer := borrow(f.classes[0].Lanes)
	for i := range copies {
		copies[i] = factor
	}
	f.products(dst, a, copies, 0)
	buffer.Release()
}

// products leaves what is too short for the vectors of one class to the next. b
// moves on by step, 1 or 0, for each element.
func (f *field) products(dst, a, b []element, step int) {
	for _, k := range f.classes {
		for k.Mul != nil && len(dst) >= k.Lanes {
			n := min(len(dst), longestCall) & -k.Lanes
			workers.Checkpoint()
			k.Mul(dst[:n], a, b, step*k.Lanes, f.m)
			dst, a, b = dst[n:], a[n:], b[step*n:]
		}
	}
}

// powers returns first·x^i for each i below n, a power of two.
func (f *field) powers(n int, first element, x *big.Int) []element {
	all, factor := make([]element, n), f.shifted(x, 256)
	all[0] = first
	for done := 1; done < n; done *= 2 {
		f.scale(all[done:2*done], all, factor)
		factor = f.m.Mul(factor, factor)
	}
	return all
}
