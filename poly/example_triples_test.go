package poly_test

import (
	"fmt"
	"maps"
	"slices"

	"github.com/butterfly/butterfly/poly"
)

// triplesBySum counts the triples i < j < k by values[i]+values[j]+values[k].
//
// Let F, G and H sum x^a, x^2a and x^3a over the values a. F³ counts ordered
// triples, GF those with the first two indices equal and H those with all three,
// so the answer is (F³ - 3GF + 2H)/6. Taking the least value from each makes
// room for negative ones.
func triplesBySum(values []int) map[int]uint64 {
	ring := must(poly.New[uint64](1<<61 - 1)) // exact for up to a million values
	least, span := slices.Min(values), slices.Max(values)-slices.Min(values)
	f, g, h := make([]uint64, span+1), make([]uint64, 2*span+1), make([]uint64, 3*span+1)
	for _, a := range values {
		f[a-least]++
		g[2*(a-least)]++
		h[3*(a-least)]++
	}
	cube, pairs := must(ring.Product(nil, f, f, f)), must(ring.Mul(nil, g, f))
	counts := map[int]uint64{}
	for i := range cube {
		if count := (cube[i] + 2*h[i] - 3*pairs[i]) / 6; count > 0 {
			counts[i+3*least] = count
		}
	}
	return counts
}

func Example_triples() {
	fmt.Println(triplesBySum([]int{-1, 2, 3, 0, 5}))

	var values []int
	for i := range 100 {
		values = append(values, i*i*7%401-200)
	}
	bruteForce := map[int]uint64{}
	for k := range values {
		for j := range k {
			for i := range j {
				bruteForce[values[i]+values[j]+values[k]]++
			}
		}
	}
	fmt.Println("as brute force:", maps.Equal(triplesBySum(values), bruteForce))
	// Output:
	// map[1:1 2:1 4:2 5:1 6:1 7:2 8:1 10:1]
	// as brute force: true
}
