package main

import "fmt"

// This is "butterfly conv --mod 50 a.txt b.txt" on the lists 1 2 3 4 and 5 6 7 8 9.
func Example() {
	if err := run("conv", []string{"--mod", "50", "../../testdata/a.txt", "../../testdata/b.txt"}); err != nil {
		fmt.Println(err)
	}
	// Output:
	// 5
	// 16
	// 34
	// 10
	// 20
	// 20
	// 9
	// 36
}
