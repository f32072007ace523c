package wide_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/butterfly/butterfly/ntt/wide"
)

// Squares 1 + 2x - 3x² in the scalar field of BN254.
func Example() {
	p, _ := new(big.Int).SetString("21888242871839275222246405745257275088548364400416034343698204186575808495617", 10)
	plan, err := wide.New[[4]uint64](p, 8)
	if err != nil {
		log.Fatal(err)
	}
	field, err := wide.NewModulus[[4]uint64](p)
	if err != nil {
		log.Fatal(err)
	}

	a := make([][4]uint64, 8)
	field.FromBig(a[:3], []*big.Int{big.NewInt(1), big.NewInt(2), big.NewInt(-3)})
	plan.Forward(a)
	field.MulMontgomery(a, a, a)
	plan.Inverse(a)

	square := make([]*big.Int, 5)
	field.ToBig(square, a[:5])
	for _, c := range square {
		fmt.Println(c)
	}
	// Output:
	// 1
	// 4
	// 21888242871839275222246405745257275088548364400416034343698204186575808495615
	// 21888242871839275222246405745257275088548364400416034343698204186575808495605
	// 9
}
