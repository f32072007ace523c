package conv_test

import (
	"fmt"
	"log"
	"math/rand/v2"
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

// With zeros beyond its edges, the grey image would come out with a dark frame.
func ExampleFloat64ND_blur() {
	image := conv.Array[float64]{Shape: []int{4, 5}, Data: []float64{
		16, 16, 16, 16, 16,
		16, 176, 16, 16, 16,
		16, 16, 16, 16, 16,
		16, 16, 16, 16, 96,
	}}
	gaussian := conv.Array[float64]{Shape: []int{3, 3}, Data: []float64{
		1.0 / 16, 2.0 / 16, 1.0 / 16,
		2.0 / 16, 4.0 / 16, 2.0 / 16,
		1.0 / 16, 2.0 / 16, 1.0 / 16,
	}}
	blurred, err := conv.Float64ND(conv.Array[float64]{}, image, gaussian, conv.WithMode(conv.Same), conv.WithBoundary(conv.Reflect))
	if err != nil {
		log.Fatal(err)
	}
	for row := range slices.Chunk(blurred.Data, blurred.Shape[1]) {
		fmt.Printf("%2.0f\n", row)
	}
	// Output:
	// [26 36 26 16 16]
	// [36 56 36 16 16]
	// [26 36 26 21 31]
	// [16 16 16 31 61]
}

// Two microphones hear one sound. The peak of their correlation is the delay
// between them, and only the lags that could be the delay need be computed.
func ExampleWithTerms_delay() {
	const rate, delay, mostLag = 48000, 137, 480
	noise := rand.New(rand.NewPCG(1, 2))
	near, far := make([]float64, rate), make([]float64, rate)
	for i := range near {
		near[i], far[i] = noise.NormFloat64(), noise.NormFloat64()
		if i >= delay {
			far[i] += near[i-delay] / 4
		}
	}
	lagZero := len(near) - 1 // in the full correlation
	scores, err := conv.Float64(nil, far, near, conv.Correlate(), conv.WithTerms(lagZero-mostLag, 2*mostLag+1))
	if err != nil {
		log.Fatal(err)
	}
	lag := slices.Index(scores, slices.Max(scores)) - mostLag
	fmt.Printf("%d samples, or %.2f ms\n", lag, 1000*float64(lag)/rate)
	// Output: 137 samples, or 2.85 ms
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

// Sobel's kernel finds a vertical edge, and none where the image ends.
func ExampleInt64ND() {
	image := conv.Array[int64]{Shape: []int{2, 5}, Data: []int64{9, 9, 9, 2, 2, 9, 9, 9, 2, 2}}
	sobel := conv.Array[int64]{Shape: []int{3, 3}, Data: []int64{1, 0, -1, 2, 0, -2, 1, 0, -1}}
	slopes, err := conv.Int64ND(conv.Array[int64]{}, image, sobel, conv.WithMode(conv.Same), conv.WithBoundary(conv.Nearest))
	fmt.Println(slopes.Data, err)
	// Output: [0 0 -28 -28 0 0 0 -28 -28 0] <nil>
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
