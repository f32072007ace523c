package butterfly_test

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/ntt"
)

// People store spectra, so their order and the default roots never change. The
// digests are those of the released commit, on which .ci/release runs this file too.
func TestSpectraAndRootsAreAsReleased(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		for p, want := range map[uint32]string{
			3329:       "83c6d92d9f517796",
			12289:      "a14b4a4a3b0e05df",
			8380417:    "9df1df1a4e641647",
			998244353:  "a798372b2b5cdebf",
			2013265921: "dec58a4d6768282c",
			2130706433: "173eb1d893b24e6c",
			3221225473: "f8343db513793e78",
		} {
			checkDigest(t, b, p, want)
		}
		for p, want := range map[uint64]string{
			12289:                "a14b4a4a3b0e05df",
			998244353:            "a798372b2b5cdebf",
			3221225473:           "f8343db513793e78",
			562932773552129:      "2a3a6e36e54af461",
			1125872257990657:     "3b48492b1ffe2b36",
			1152921504606584833:  "3d23c376f0886f01",
			4179340454199820289:  "5148fad5fb8ca2ec",
			18446744069414584321: "7ac9ddd699937afb",
			18446744073707716609: "d2d0edea09e97445",
		} {
			checkDigest(t, b, p, want)
		}
	})
}

// checkDigest covers the default root of every order, and both kinds of spectrum
// at every length up to 2^12.
func checkDigest[T montgomery.Word](t *testing.T, b dispatch.Backend, p T, want string) {
	digest := sha256.New()
	for order := uint64(1); uint64(p-1)%order == 0; order *= 2 {
		root, err := montgomery.RootOfUnity(p, order)
		if err != nil {
			t.Fatal(err)
		}
		write(digest, root)
	}
	for _, newPlan := range []func(T, int, ...ntt.Option) (*ntt.Plan[T], error){ntt.New[T], ntt.NewNegacyclic[T]} {
		for n := 1; n <= 1<<12 && (p-1)%T(2*n) == 0; n *= 2 {
			plan, err := newPlan(p, n, ntt.WithBackend(b))
			if err != nil {
				t.Fatal(err)
			}
			a := make([]T, n)
			for i := range a {
				a[i] = T(uint64(i+1) * 0x9e3779b97f4a7c15 % uint64(p))
			}
			plan.Forward(a)
			write(digest, append(a, plan.Root())...)
		}
	}
	if got := fmt.Sprintf("%.8x", digest.Sum(nil)); got != want {
		t.Errorf("%T(%d) has the digest %s, not %s", p, p, got, want)
	}
}

func write[T montgomery.Word](digest hash.Hash, words ...T) {
	for _, x := range words {
		digest.Write(binary.LittleEndian.AppendUint64(nil, uint64(x)))
	}
}
