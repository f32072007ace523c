package benchmarks

import (
	"math/big"
	"testing"

	"github.com/remyoudompheng/bigfft"

	"github.com/butterfly/butterfly/bigmul"
	"github.com/butterfly/butterfly/internal/testkit"
)

func TestIntegerPeersAgree(t *testing.T) {
	agrees := func(t *testing.T, peer func(x, y *big.Int) *big.Int) {
		for _, n := range [][2]int{{1e3, 1e3}, {1e5, 1e5}, {1e5, 0}, {1e6, 1e3}} {
			x, y := factors(n[0], n[1])
			testkit.Equal(t, bigmul.Mul(new(big.Int), x, y).Bits(), peer(x, y).Bits(), "%s", factorsName(n[0], n[1]))
		}
	}
	t.Run("bigfft", func(t *testing.T) { agrees(t, bigfft.Mul) })
	t.Run("GMP", func(t *testing.T) {
		if gmpProduct == nil {
			t.Skip("needs the build tag native")
		}
		agrees(t, func(x, y *big.Int) *big.Int {
			run, result := gmpProduct(x, y)
			run()
			return result()
		})
	})
}
