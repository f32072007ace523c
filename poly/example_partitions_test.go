package poly_test

import (
	"fmt"
	"slices"

	"github.com/butterfly/butterfly/poly"
)

// partitionNumbers returns p(0) to p(n-1) modulo 998244353.
//
// Their series is 1 over the product of every 1 - x^k. By Euler's pentagonal
// number theorem, that product is the sum of (-1)^k·x^(k(3k-1)/2) over all
// integers k.
func partitionNumbers(n int) []uint32 {
	const p = 998244353
	euler := make([]uint32, n)
	for k, sign := 0, uint32(1); k*(3*k-1)/2 < n; k, sign = k+1, p-sign {
		euler[k*(3*k-1)/2] = sign
		if i := k * (3*k + 1) / 2; i < n {
			euler[i] = sign
		}
	}
	return must(must(poly.New[uint32](p)).Inv(nil, euler, n))
}

func Example_partitions() {
	numbers := partitionNumbers(101)
	fmt.Println(numbers[:10], numbers[100])

	bruteForce := make([]uint32, 101)
	bruteForce[0] = 1
	for part := 1; part <= 100; part++ {
		for sum := part; sum <= 100; sum++ {
			bruteForce[sum] += bruteForce[sum-part]
		}
	}
	fmt.Println("as brute force:", slices.Equal(numbers, bruteForce))
	// Output:
	// [1 1 2 3 5 7 11 15 22 30] 190569292
	// as brute force: true
}
