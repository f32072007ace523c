// Command pi prints decimals of π by the Chudnovskys' series, once Ramanujan's has given
// the same. The times go to the standard error.
//
//	go run ./bigmul/examples/pi > pi.txt
//	go run ./bigmul/examples/pi -digits 200000 -mathbig > pi.txt
//
// The series are in internal/pi. All that makes them fast is the four functions below.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"time"

	"github.com/butterfly/butterfly/bigmul"
	"github.com/butterfly/butterfly/internal/pi"
)

var fast = pi.Arithmetic{Mul: bigmul.Mul, QuoRem: bigmul.QuoRem, Sqrt: bigmul.Sqrt, Text: bigmul.Text}

func main() {
	digits := flag.Int("digits", 10_000_000, "how many decimals to print")
	mathBig := flag.Bool("mathbig", false, "use math/big alone")
	flag.Parse()
	log.SetFlags(0)
	with := fast
	if *mathBig {
		with = pi.MathBig
	}
	if err := run(os.Stdout, os.Stderr, *digits, with); err != nil {
		log.Fatal("pi: ", err)
	}
}

const maxDigits = 200_000_000

func run(out, progress io.Writer, digits int, with pi.Arithmetic) error {
	if digits < 1 || digits > maxDigits {
		return fmt.Errorf("%d digits; ask for 1 to %d", digits, maxDigits)
	}
	timed := func(name string, series *pi.Series) string {
		start := time.Now()
		text := series.Digits(digits, with)
		log.New(progress, "", 0).Printf("%s: %d digits in %.2f s", name, digits, time.Since(start).Seconds())
		return text
	}
	text := timed("Chudnovsky", &pi.Chudnovsky)
	if timed("Ramanujan", &pi.Ramanujan) != text {
		return errors.New("the two series disagree")
	}
	_, err := fmt.Fprintln(out, text)
	return err
}
