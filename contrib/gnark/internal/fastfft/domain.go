// Package fastfft is the logic of the fft packages of all fields: a domain with
// the behaviour of gnark-crypto's, whose transforms run on butterfly's plans.
//
// E is the type of an element, and S is gnark-crypto's own Domain for it, which is
// called the stock domain. That does all that is not a quicker transform.
package fastfft

import (
	"io"
	"math/big"
	"runtime"
	"sync"
	"weak"
)

// Stock is a pointer to a stock domain.
type Stock[S any] interface {
	*S
	io.WriterTo
	io.ReaderFrom
}

// Field binds the logic to one field of gnark-crypto.
type Field[E comparable, S any] struct {
	// NewStock makes a stock domain. A nil shift means the default one.
	NewStock func(m uint64, shift *E, precompute bool) *S
	// Exported points to the exported fields of a stock domain.
	Exported func(*S) Exported[E]
	// Value is the method BigInt of an element.
	Value  func(*E, *big.Int) *big.Int
	Engine Engine[E]

	cached sync.Map // from cacheKey[E] to weak.Pointer[Domain[E, S]]
}

// Domain has the exported fields of a stock domain. It may be copied, and its zero
// value may be filled by hand or by [ReadFrom].
type Domain[E comparable, S any] struct {
	Cardinality            uint64
	CardinalityInv         E
	Generator              E
	GeneratorInv           E
	FrMultiplicativeGen    E
	FrMultiplicativeGenInv E

	tables *tables[E, S] // nil if the domain was filled by hand
}

// Exported points to the exported fields of a domain, in their order.
type Exported[E comparable] struct {
	Cardinality *uint64
	Elements    [5]*E
}

func (d *Domain[E, S]) exported() Exported[E] {
	return Exported[E]{&d.Cardinality, [...]*E{
		&d.CardinalityInv, &d.Generator, &d.GeneratorInv, &d.FrMultiplicativeGen, &d.FrMultiplicativeGenInv,
	}}
}

func (x Exported[E]) set(from Exported[E]) {
	*x.Cardinality = *from.Cardinality
	for i, e := range from.Elements {
		*x.Elements[i] = *e
	}
}

// tables are what a domain works out on first use.
type tables[E comparable, S any] struct {
	made       Domain[E, S] // the domain before anybody could assign to its fields
	precompute bool

	stockOnce sync.Once
	stock     *S
	plans     planCache[E]
}

// start gives the domain empty tables for its present fields.
func (d *Domain[E, S]) start(precompute bool) {
	d.tables = &tables[E, S]{precompute: precompute}
	d.tables.plans.keep = precompute
	d.tables.made = *d
}

// asMade reports whether the fields are still those that the tables are for.
func (d *Domain[E, S]) asMade() bool { return d.tables != nil && *d == d.tables.made }

type cacheKey[E comparable] struct {
	m     uint64
	shift E
}

// NewDomain returns the least domain of at least m points.
func (f *Field[E, S]) NewDomain(m uint64, opts []DomainOption[E]) *Domain[E, S] {
	var c domainConfig[E]
	for _, o := range opts {
		o(&c)
	}
	d := new(Domain[E, S])
	d.exported().set(f.Exported(f.NewStock(m, c.shift, false)))
	d.start(!c.withoutPrecompute)
	if c.cache && !c.withoutPrecompute {
		return f.shared(cacheKey[E]{m, d.FrMultiplicativeGen}, d)
	}
	return d
}

// shared returns the live domain of a key, and makes that d if there is none.
func (f *Field[E, S]) shared(key cacheKey[E], d *Domain[E, S]) *Domain[E, S] {
	ref := weak.Make(d)
	for {
		entry, found := f.cached.LoadOrStore(key, ref)
		if !found {
			runtime.AddCleanup(d, func(key cacheKey[E]) { f.cached.CompareAndDelete(key, ref) }, key)
			return d
		}
		if live := entry.(weak.Pointer[Domain[E, S]]).Value(); live != nil {
			return live
		}
		f.cached.CompareAndDelete(key, entry)
	}
}

// Stock returns the stock domain that the same steps would have given: it has the
// tables of d as it was made, and the fields of d as it is.
func (f *Field[E, S]) Stock(d *Domain[E, S]) *S {
	var tabled *S
	if t := d.tables; t != nil {
		t.stockOnce.Do(func() {
			shift := t.made.FrMultiplicativeGen
			t.stock = f.NewStock(t.made.Cardinality, &shift, t.precompute)
		})
		if tabled = t.stock; d.asMade() {
			return tabled
		}
	}
	stock := new(S)
	if tabled != nil {
		*stock = *tabled
	}
	f.Exported(stock).set(d.exported())
	return stock
}
