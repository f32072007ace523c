package numfile_test

import (
	"flag"
	"fmt"
	"log"
	"strings"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/numfile"
)

func Example() {
	fs := flag.NewFlagSet("conv", flag.ExitOnError)
	optsA, _ := numfile.Register(fs)
	if err := fs.Parse([]string{"--column", "count"}); err != nil {
		log.Fatal(err)
	}
	a, err := numfile.Read("a.csv", strings.NewReader("day,count\nMon,-1\nTue,1.2e+01\n"), *optsA)
	if err != nil {
		log.Fatal(err)
	}
	for _, note := range a.Notes() {
		fmt.Println(note)
	}
	residues, err := numfile.Mod(a, uint32(7))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(residues)
	// Output:
	// a.csv:1: skipped the header "day,count"
	// [6 5]
}

func ExampleRead_ambiguous() {
	_, err := numfile.Read("a.txt", strings.NewReader("1,5; 2,5"), numfile.Options{})
	fmt.Println(err)
	// Output:
	// a.txt:1: ambiguous input: "1,5" could be one number with a decimal or thousands comma: pass --comma decimal to read "1.5", or --comma list to read separate numbers
}

func ExampleUsage() {
	fmt.Print("Input:\n", numfile.Usage())
	// Output:
	// Input:
	//   --column N|NAME   read one column of a table, counting from 1
	//   --flatten         read a whole table, row by row
	//   --skip N          skip the first N lines
	//   --comma ROLE      1,234 has a decimal, thousands or list comma
	//   --point ROLE      1.234 has a decimal or thousands point
	//   --space ROLE      1 234 has a thousands or list space
	//   These apply to both files. Add -a or -b for one, as in --column-a 2.
}
