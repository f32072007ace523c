package bigmul

import (
	"fmt"
	"math/big"
	"testing"
	"time"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/internal/timing"
)

// A workload prepares a call on about n words, and that for short ones, which is math/big's
// except for a root.
type workload struct {
	name    string
	prepare func(e engine, n int) (ours, theirs func())
}

func operand(n int) *big.Int { return testkit.RandomInt(testkit.Rand(uint64(n)), n) }

func division(quotient, divisor int) workload {
	return workload{fmt.Sprintf("division%dby%d", quotient, divisor), func(e engine, n int) (ours, theirs func()) {
		x, y, q, r := operand((quotient+divisor)*n), operand(divisor*n), new(big.Int), new(big.Int)
		return func() { e.quoRem(q, x, y, r) }, func() { q.QuoRem(x, y, r) }
	}}
}

func modularPower(exponent *big.Int) workload {
	return workload{fmt.Sprint("modulus", exponent.BitLen()), func(e engine, n int) (ours, theirs func()) {
		x, m, z := operand(n-1), operand(n), new(big.Int)
		m.SetBit(m, 0, 1)
		return func() { e.exp(z, x, exponent, m) }, func() { z.Exp(x, exponent, m) }
	}}
}

var workloads = []workload{
	division(1, 1), division(16, 1), division(1, 16),
	{"root", func(e engine, n int) (ours, theirs func()) {
		x, z := operand(2*n), new(big.Int)
		return func() { e.sqrt(z, x) }, func() { shortRoot(z, x) }
	}},
	{"text", func(e engine, n int) (ours, theirs func()) {
		x := operand(n)
		return func() { e.text(x, 10) }, func() { x.Text(10) }
	}},
	{"parse", func(e engine, n int) (ours, theirs func()) {
		s, z := Text(operand(n), 10), new(big.Int)
		return func() { e.setString(z, s, 10) }, func() { z.SetString(s, 10) }
	}},
	{"power", func(e engine, n int) (ours, theirs func()) {
		x, y, z := big.NewInt(3), big.NewInt(int64(40*n)), new(big.Int)
		return func() { e.exp(z, x, y, nil) }, func() { z.Exp(x, y, nil) }
	}},
	modularPower(big.NewInt(1<<16 + 1)), modularPower(operand(4)),
}

// BenchmarkThresholds reports, for each back end, the length from which each
// workload stays ahead of the call for short ones.
func BenchmarkThresholds(b *testing.B) {
	for _, backend := range dispatch.Backends() {
		e := engine{nat.New(options.SetOf(backend), 1), always}
		for _, w := range workloads {
			b.Run(fmt.Sprint(backend, "/", w.name), func(b *testing.B) {
				for b.Loop() {
					words := timing.Crossover(2, 1<<13, 500*time.Microsecond, func(n int) (ours, theirs func()) { return w.prepare(e, n) })
					b.ReportMetric(float64(words), "words")
				}
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}

func BenchmarkWorkloads(b *testing.B) {
	e := standard
	e.Workers = 1
	for _, w := range workloads {
		b.Run(w.name, func(b *testing.B) {
			ours, _ := w.prepare(e, 100_000)
			for b.Loop() {
				ours()
			}
		})
	}
}
