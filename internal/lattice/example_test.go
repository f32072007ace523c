package lattice_test

import (
	"fmt"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/lattice"
	"github.com/butterfly/butterfly/internal/options"
)

func ExampleCombination() {
	rows := make([]uint64, 2*lattice.Tile)
	copy(rows, []uint64{1, 2})
	copy(rows[lattice.Tile:], []uint64{3, 4})
	combination := lattice.New(options.SetOf(dispatch.Default()), 97).NewCombination(5, []uint64{10, 20}, 3)
	dst := make([]uint64, 2)
	combination.Apply(dst, rows, lattice.Tile)
	fmt.Println(dst)
	// Output: [75 8]
}
