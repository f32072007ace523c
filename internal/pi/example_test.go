package pi_test

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/pi"
)

func ExampleSeries_Digits() {
	fmt.Println(pi.Chudnovsky.Digits(50, pi.MathBig))
	// Six nines follow decimal 761.
	fmt.Println(pi.Ramanujan.Digits(768, pi.MathBig)[759:])
	// Output:
	// 3.14159265358979323846264338327950288419716939937510
	// 11349999998
}
