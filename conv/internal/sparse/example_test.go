package sparse_test

import (
	"fmt"

	"github.com/butterfly/butterfly/conv/internal/sparse"
	"github.com/butterfly/butterfly/internal/backend"
)

func Example() {
	a := sparse.Terms[uint32]{Exponents: []uint64{0, 1000}, Coefficients: []uint32{1, 3}}
	m := backend.NewModulus[uint32](101)
	square := sparse.NewProduct(&m, a, a)
	cursor := square.Seek(0)
	for range square.Windows() {
		terms := cursor.Next()
		fmt.Println(terms.Exponents, terms.Coefficients)
		terms.Release()
	}
	cursor.Close()
	square.Release()
	// Output: [0 1000 2000] [1 6 9]
}
