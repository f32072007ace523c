package pass

import (
	"reflect"

	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/internal/backend"
)

// Direction is down the tree or up it.
type Direction int

// The directions.
const (
	Forward Direction = iota // Cooley-Tukey butterflies
	Inverse                  // Gentleman-Sande butterflies
)

func (d Direction) form() arith.Form {
	if d == Forward {
		return arith.ForwardValues
	}
	return arith.InverseValues
}

// level returns the depth, below the first node, of step i of so many.
func (d Direction) level(i, levels int) int {
	if d == Forward {
		return i
	}
	return levels - 1 - i
}

// A butterfly mixes two values.
type butterfly func(x, y arith.Value) (arith.Value, arith.Value)

// butterfly returns the butterfly that multiplies by its twiddle with times.
func (d Direction) butterfly(r arith.Ring, times arith.Twiddle) butterfly {
	return func(x, y arith.Value) (arith.Value, arith.Value) {
		if d == Forward {
			y = times(y)
			return r.Add(x, y), r.Sub(x, y)
		}
		return r.Add(x, y), times(r.Sub(x, y))
	}
}

// A tree walks the twiddles of the argument t.
type tree struct {
	*Builder
	w, q ir.Scalar
	node ir.Scalar // in bytes
}

func (b *Builder) newTree(nodeArgument string) tree {
	t := tree{b, b.f.NewScalar(), b.f.NewScalar(), b.f.Arg(nodeArgument)}
	table := reflect.TypeFor[backend.Table[uint32]]()
	if b.Bits == 64 {
		table = reflect.TypeFor[backend.Table[uint64]]()
	}
	w, _ := table.FieldByName("W")
	q, _ := table.FieldByName("Q")
	b.f.LoadScalar(t.w, b.f.Arg("t").At(int(w.Offset)))
	b.f.LoadScalar(t.q, b.f.Arg("t").At(int(q.Offset)))
	b.f.ShiftLeft(t.node, log2(b.WordBytes()))
	return t
}

// twiddles multiplies by the twiddles of count consecutive nodes, repeated
// across the lanes. They start at descendant first of the current node, so
// many levels down.
func (t tree) twiddles(level, first, count int) arith.Twiddle {
	return t.twiddlesBy(t.unit.Repeat, level, first, count)
}

// twiddlesBy is twiddles with another way to repeat them.
func (t tree) twiddlesBy(repeat func(at ir.Address, words int) ir.Vec, level, first, count int) arith.Twiddle {
	entries := func(base ir.Scalar) ir.Vec {
		return repeat(ir.Address{Base: base, Index: t.node, Shift: level, Offset: first * t.WordBytes()}, count)
	}
	return t.ring.TableTwiddle(entries(t.w), entries(t.q))
}

// next moves on by so many nodes.
func (t tree) next(nodes int) { t.f.Advance(nodes*t.WordBytes(), t.node) }
