package fastfft

import "runtime"

// DomainOption changes one setting of a new domain.
type DomainOption[E comparable] func(*domainConfig[E])

type domainConfig[E comparable] struct {
	shift                    *E
	withoutPrecompute, cache bool
}

// WithShift sets the shift of the coset.
func WithShift[E comparable](shift E) DomainOption[E] {
	return func(c *domainConfig[E]) { c.shift = &shift }
}

// WithoutPrecompute keeps no tables alive.
func WithoutPrecompute[E comparable]() DomainOption[E] {
	return func(c *domainConfig[E]) { c.withoutPrecompute = true }
}

// WithCache shares a domain among all who ask for it.
func WithCache[E comparable]() DomainOption[E] { return func(c *domainConfig[E]) { c.cache = true } }

// StockDomainOptions says a shift, unless it is nil, and whether to precompute, with
// the options of a stock package.
func StockDomainOptions[E comparable, O ~func(*C), C any](shift *E, precompute bool, withShift func(E) O, withoutPrecompute func() O) (opts []O) {
	if shift != nil {
		opts = append(opts, withShift(*shift))
	}
	if !precompute {
		opts = append(opts, withoutPrecompute())
	}
	return opts
}

// Option changes one setting of a transform.
type Option func(Config) Config

// Config is what the options of a transform amount to.
type Config struct {
	coset bool
	tasks int
}

const maxTasks = 512

// OnCoset evaluates on the coset.
func OnCoset() Option { return func(c Config) Config { return Config{true, c.tasks} } }

// WithNbTasks limits the goroutines.
func WithNbTasks(n int) Option {
	return func(c Config) Config { return Config{c.coset, min(max(n, 1), maxTasks)} }
}

// Resolve applies the options in order.
func Resolve(opts []Option) Config {
	c := Config{tasks: runtime.NumCPU()}
	for _, o := range opts {
		c = o(c)
	}
	return c
}

// StockOptions says c again with the options of a stock package.
func StockOptions[O ~func(C) C, C any](c Config, onCoset func() O, withNbTasks func(int) O) (opts []O) {
	if c.coset {
		opts = append(opts, onCoset())
	}
	if c.tasks != runtime.NumCPU() {
		opts = append(opts, withNbTasks(c.tasks))
	}
	return opts
}
