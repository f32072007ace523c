package montgomery_test

import (
	"fmt"
	"log"

	"github.com/butterfly/butterfly/montgomery"
)

func Example() {
	m, err := montgomery.New[uint32](998244353)
	if err != nil {
		log.Fatal(err)
	}
	x, y := m.To(1_000_000), m.To(1000)
	fmt.Println(m.From(m.Mul(x, y)))
	// Output: 1755647
}

func ExampleModulus_Inv() {
	m, err := montgomery.New[uint64](15)
	if err != nil {
		log.Fatal(err)
	}
	inverse, err := m.Inv(m.To(7))
	fmt.Println(m.From(inverse), err)
	_, err = m.Inv(m.To(6))
	fmt.Println(err)
	// Output:
	// 13 <nil>
	// montgomery: value is not invertible: 6 shares the factor 3 with the modulus 15
}

func ExampleRootOfUnity() {
	fmt.Println(montgomery.RootOfUnity[uint32](17, 4))
	// Output: 13 <nil>
}

func ExampleNTTPrimes() {
	fmt.Println(montgomery.NTTPrimes[uint32](30, 1<<23, 2))
	// Output: [998244353 897581057] <nil>
}
