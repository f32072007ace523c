// Command plugin is built as a plugin, where the dynamic linker takes a register.
package main

import (
	"fmt"
	"slices"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/ntt"
)

// Check runs a product and a transform of ones on every back end.
func Check() error {
	const n, p = 4096, 998244353
	for _, b := range dispatch.Backends() {
		ones := slices.Repeat([]uint32{1}, n)
		c, err := conv.Mod(nil, ones, ones, p, conv.WithBackend(b))
		if err != nil {
			return err
		}
		for k, got := range c {
			if int(got) != min(k+1, len(c)-k) {
				return fmt.Errorf("%v: term %d is %d", b, k, got)
			}
		}
		plan, err := ntt.New[uint32](p, n, ntt.WithBackend(b))
		if err != nil {
			return err
		}
		if plan.Forward(ones); ones[0] != n || slices.Max(ones[1:]) != 0 {
			return fmt.Errorf("%v: the spectrum of ones is wrong", b)
		}
	}
	return nil
}

func main() {}
