package testkit

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
)

// Meter counts what reaches the kernels of a back end, so that a test can hold a
// cost without timing it.
type Meter struct {
	// Backend is the one to pass to the calls that are measured.
	Backend     dispatch.Backend
	work, calls atomic.Int64
}

// Counting returns a meter on a back end that gives the results of b.
func Counting(b dispatch.Backend) *Meter {
	m, plain := new(Meter), options.SetOf(b)
	set := m.wrapSet(plain)
	set.Portable = m.wrapSet(plain.Portable)
	set.Portable.Portable = set.Portable
	m.Backend = dispatch.Backend(backend.RefTo(set))
	return m
}

// Work returns about how many elements the kernels go over in a warm call of f.
// A filter's count is its products over filterDiscount.
func (m *Meter) Work(f func()) int64 { return warm(&m.work, f) }

// Calls returns how many kernels a warm call of f runs.
func (m *Meter) Calls(f func()) int64 { return warm(&m.calls, f) }

func warm(counter *atomic.Int64, f func()) int64 {
	f()
	before := counter.Load()
	f()
	return counter.Load() - before
}

func (m *Meter) wrapSet(plain *backend.Set) *backend.Set {
	set := *plain
	set.Domains = nil
	for _, domain := range plain.Domains {
		list := reflect.Zero(reflect.TypeOf(domain))
		for _, kernels := range reflect.ValueOf(domain).Seq2() {
			clone := reflect.New(kernels.Type().Elem())
			clone.Elem().Set(kernels.Elem())
			m.wrap(clone.Elem(), "", 0)
			list = reflect.Append(list, clone)
		}
		set.Domains = append(set.Domains, list.Interface())
	}
	return &set
}

// wrap makes every kernel within v count. The index is its place in an array.
func (m *Meter) wrap(v reflect.Value, field string, index int) {
	switch v.Kind() {
	case reflect.Struct:
		for f, inner := range v.Fields() {
			m.wrap(inner, f.Name, 0)
		}
	case reflect.Array:
		for i, inner := range v.Seq2() {
			m.wrap(inner, field, int(i.Int()))
		}
	case reflect.Func:
		if v.IsNil() || !v.CanSet() {
			return
		}
		kernel, kind := reflect.ValueOf(v.Interface()), v.Type().Name()
		v.Set(reflect.MakeFunc(v.Type(), func(args []reflect.Value) []reflect.Value {
			m.calls.Add(1)
			m.work.Add(workOf(kind, field, index, args))
			return kernel.Call(args)
		}))
	}
}

// filterDiscount is about how many products of a filter cost as much as one
// element of a pass.
const filterDiscount = 8

func workOf(kind, field string, index int, args []reflect.Value) int64 {
	switch {
	case strings.HasPrefix(kind, "Pass["): // rows · width · count
		rows := int64(2) << index
		if field == "ForwardRoot" {
			rows = 4
		}
		return rows * args[2].Int() * args[3].Int()
	case strings.HasPrefix(kind, "FloatPass"): // rows · width · nodes
		return int64(backend.Radices[index]) * args[3].Int() * args[4].Int()
	case strings.HasPrefix(kind, "FourierPass"): // rows · width · groups
		l := args[3].Interface().(*backend.Layout)
		return int64(index) * int64(l.Width) * args[4].Int()
	case strings.HasSuffix(field, "Dense"): // (terms + products of a filter) · count
		half, parts := args[2].Elem().FieldByName("Lower").Int(), int64(1)
		if field == "Dense" {
			parts = 2
		}
		return parts * (half + half*half/filterDiscount) * args[3].Int()
	case field == "Multiply" && len(args) == 8: // products of a filter
		return args[3].Int() * args[4].Int() * args[5].Int() / filterDiscount
	case strings.HasPrefix(kind, "Lines["): // terms · count
		if strings.HasSuffix(field, "Short") {
			index = 1 << index
		}
		return int64(index) * args[3].Int()
	case field == "CopyRows": // width · rows
		return args[4].Int() * args[5].Int()
	case len(args) == 6 && args[5].Type() == reflect.TypeFor[*backend.WideModulus](): // parts · nodes · span
		parts := int64(2) << index
		if field == "Ones" {
			parts = 4
		}
		return parts * args[1].Int() * args[2].Int()
	case field == "WeighRows": // width · rows
		return args[2].Int() * args[3].Int()
	case slices.Contains([]string{"ForwardFirst", "ForwardWords", "NarrowFirst", "InverseLast", "WidenLast"}, field): // rows · width
		return 4 * args[3].Int()
	case field == "Mirror" && len(args) == 6: // rows
		return args[5].Int()
	case field == "Copy" && len(args) == 8: // rows · width
		return args[4].Int() * args[5].Int()
	case field == "Twist": // rows · columns
		return int64(args[3].Len()) * backend.TwistColumns
	case field == "Turn": // rows · width
		return int64(index) * args[3].Int()
	case field == "Prime": // products of a filter
		return args[5].Int() * args[6].Int() * args[6].Int() * 2 / filterDiscount
	case field == "Transpose" && len(args) == 6 && args[0].Type().Elem().Kind() == reflect.Struct: // rows · columns
		return args[4].Int() * args[5].Int()
	case strings.HasSuffix(field, "Filter"):
		return int64(args[0].Len()) * int64(args[2].Len()) / filterDiscount
	}
	// Of the slices of any other kernel, the shortest gives the length.
	shortest := math.MaxInt
	for _, arg := range args {
		if arg.Kind() == reflect.Slice {
			shortest = min(shortest, arg.Len())
		}
	}
	if shortest == math.MaxInt {
		return 1
	}
	return int64(shortest)
}
