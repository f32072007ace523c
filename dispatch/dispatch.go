// Package dispatch detects the CPU and picks a back end, once.
//
// It picks the fastest of "purego", "avx2", "avx512", "avx512ifma" and "neon"
// that the CPU and the operating system support. The environment variable
// BUTTERFLY_BACKEND caps the choice, and GODEBUG=cpu.avx2=off and the like
// hide features. Integer results are the same on every back end.
package dispatch

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/klauspost/cpuid/v2"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/purego"
)

// ErrUnavailable means that a back end is unknown or cannot be used here.
var ErrUnavailable = errors.New("back end is unavailable")

// Backend is a back end that can run here. The zero value means the default.
type Backend backend.Ref

var usable, reason = detect()

func detect() ([]Backend, string) {
	sets := append([]*backend.Set{purego.Set()}, asm.Sets(purego.Set())...)
	built := make([]string, len(sets))
	for i, s := range sets {
		built[i] = s.Name
		s.NarrowBits = backend.NarrowBits(s.Name, cpuid.CPU.IsVendor(cpuid.Intel), cpuid.CPU.Has(cpuid.AMXTILE))
	}
	count, why := choose(built, detectFeatures(), os.Getenv(limitVariable))
	backends := make([]Backend, count)
	for i := range backends {
		backends[i] = Backend(backend.RefTo(sets[i]))
	}
	return backends, why
}

// Default returns the back end that is used unless a call names another.
func Default() Backend { return usable[len(usable)-1] }

// Name returns the name of the default back end.
func Name() string { return Default().Name() }

// Reason says in one sentence why the default is what it is. The wording is
// for people, and may change.
func Reason() string { return reason }

// Backends lists the usable back ends from "purego" up to the default.
func Backends() []Backend { return slices.Clone(usable) }

// Lookup returns the usable back end of that name, or ErrUnavailable.
func Lookup(name string) (Backend, error) {
	names := make([]string, len(usable))
	for i, b := range usable {
		if names[i] = b.Name(); names[i] == name {
			return b, nil
		}
	}
	return Backend{}, fmt.Errorf("%w: %q; use one of %s", ErrUnavailable, name, strings.Join(names, ", "))
}

// Name returns the name of the back end, such as "avx2".
func (b Backend) Name() string {
	if b == (Backend{}) {
		b = Default()
	}
	return backend.Ref(b).Set().Name
}

// String returns the name of the back end.
func (b Backend) String() string { return b.Name() }
