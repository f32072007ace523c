package conv_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/butterfly/butterfly/conv"
)

// The distribution of a sum of independent variables is the convolution of
// theirs. Each convolution here doubles the number of dice.
func ExampleFloat64_dice() {
	chance := append([]float64{0}, slices.Repeat([]float64{1.0 / 6}, 6)...) // by total
	for dice := 2; dice <= 8; dice *= 2 {
		var err error
		if chance, err = conv.Float64(chance, chance, chance); err != nil {
			log.Fatal(err)
		}
		total := 7 * dice / 2
		fmt.Printf("%d dice make %d with chance %.4f\n", dice, total, chance[total])
	}
	// Output:
	// 2 dice make 7 with chance 0.1667
	// 4 dice make 14 with chance 0.1127
	// 8 dice make 28 with chance 0.0809
}

func ExampleFloat64ND_blur() {
	image := conv.Array[float64]{Shape: []int{4, 5}, Data: []float64{
		0, 0, 0, 0, 0,
		0, 160, 0, 0, 0,
		0, 0, 0, 0, 0,
		0, 0, 0, 0, 80,
	}}
	gaussian := conv.Array[float64]{Shape: []int{3, 3}, Data: []float64{
		1.0 / 16, 2.0 / 16, 1.0 / 16,
		2.0 / 16, 4.0 / 16, 2.0 / 16,
		1.0 / 16, 2.0 / 16, 1.0 / 16,
	}}
	blurred, err := conv.Float64ND(conv.Array[float64]{}, image, gaussian, conv.WithMode(conv.Same))
	if err != nil {
		log.Fatal(err)
	}
	for row := range slices.Chunk(blurred.Data, blurred.Shape[1]) {
		fmt.Printf("%2.0f\n", row)
	}
	// Output:
	// [10 20 10  0  0]
	// [20 40 20  0  0]
	// [10 20 10  5 10]
	// [ 0  0  0 10 20]
}

// A moving average of two samples, over a signal that comes in blocks.
func ExampleStream() {
	average, err := conv.NewStream([]float64{0.5, 0.5})
	if err != nil {
		log.Fatal(err)
	}
	for _, block := range [][]float64{{2, 4, 6}, {8}, {10, 12}} {
		fmt.Println(average.Process(block, block))
	}
	fmt.Println(average.Flush(nil))
	// Output:
	// [1 3 5]
	// [7]
	// [9 11]
	// [6]
}

// The square of 1 + x + y, as a polynomial in two variables.
func ExampleModND() {
	f := conv.Array[uint32]{Shape: []int{2, 2}, Data: []uint32{1, 1, 1, 0}}
	square, err := conv.ModND(conv.Array[uint32]{}, f, f, 998244353)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(square.Shape, square.Data)
	// Output: [3 3] [1 2 1 2 2 0 1 0 0]
}
