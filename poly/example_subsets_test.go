package poly_test

import (
	"fmt"
	"slices"

	"github.com/butterfly/butterfly/poly"
)

// subsetsBySum counts the subsets of positive values by their sum, for sums
// below n and modulo 998244353, in O(n log n) however many values there are.
//
// The counts are the product of every 1 + x^a. The derivative of its logarithm
// is the sum of a·(x^(a-1) - x^(2a-1) + x^(3a-1) - ...).
func subsetsBySum(values []int, n int) []uint64 {
	const p = 998244353
	ring := must(poly.New[uint64](p))
	copies := map[int]int{}
	for _, a := range values {
		copies[a]++
	}
	slope := make([]uint64, n-1)
	for a, count := range copies {
		term := uint64(a) * uint64(count) % p
		for i := a; i < n; i += a {
			slope[i-1] += term
			term = p - term
		}
	}
	return must(ring.Exp(nil, must(ring.Integral(nil, slope)), n))
}

func Example_subsetSums() {
	fmt.Println(subsetsBySum([]int{1, 1, 2, 3}, 9))

	values := []int{3, 34, 4, 12, 5, 2, 3, 21, 8, 8, 17, 40, 1, 29}
	bruteForce := make([]uint64, 200)
	for subset := range 1 << len(values) {
		sum := 0
		for i, a := range values {
			sum += subset >> i & 1 * a
		}
		bruteForce[sum]++
	}
	fmt.Println("as brute force:", slices.Equal(subsetsBySum(values, 200), bruteForce))
	// Output:
	// [1 2 2 3 3 2 2 1 0]
	// as brute force: true
}
