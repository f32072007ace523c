package ntt

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/scratch"
)

func (p *Plan[T]) isPlain() bool { return p.columns == 1 && p.coset == 1 }

func (p *Plan[T]) reversed(a []T, d direction) {
	p.made().check(a)
	p.byColumns(a, a, d, true)
}

// byColumns transforms a copy of each column.
func (p *Plan[T]) byColumns(dst, src []T, d direction, reversed bool) {
	buffer, m := scratch.Get[T](p.n), backend.NewModulus(p.p)
	a, g := buffer.Data, T(p.coset%uint64(p.p))
	twist := func(g T) {
		for i, power := 0, T(1); i < len(a); i, power = i+1, m.Mul(power, g) {
			a[i] = m.Mul(a[i], power)
		}
	}
	for c := range p.columns {
		for i := range a {
			a[i] = src[i*p.columns+c]
		}
		if reversed {
			BitReverse(a)
		}
		if d == forward {
			twist(g)
			p.transform.Forward(a, a, nttsched.Reduced, p.goroutines(p.n))
		} else {
			p.transform.Inverse(a, a, nttsched.Unsigned, p.goroutines(p.n))
			twist(m.Pow(g, uint64(p.p-2)))
		}
		if reversed {
			BitReverse(a)
		}
		for i, x := range a {
			dst[i*p.columns+c] = x
		}
	}
	buffer.Release()
}

func (p *Plan[T]) extend(dst, values []T) {
	rows, m := len(values)/p.columns, backend.NewModulus(p.p)
	root := m.Pow(p.root, uint64(p.n<<p.node/rows))
	short, _ := New(p.p, rows, WithRoot(uint64(root)), WithColumns(p.columns), WithBackend(p.backend))
	short.InverseTo(dst[:len(values)], values)
	clear(dst[len(values):])
	p.Forward(dst)
}
