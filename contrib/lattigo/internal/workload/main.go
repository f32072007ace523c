// Command workload is a user of Lattigo that knows nothing of butterfly. The
// benchmarks and CI build it before and after running fastlattigo, and compare.
//
// Usage:
//
//	workload digests      print a hash of every key and ciphertext of many circuits
//	workload allocations  print the bytes and the objects that operations allocate
//	workload serve NAME   run an operation for each line read, and answer with a line
package main

import (
	"bufio"
	cryptorand "crypto/rand"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
)

func main() {
	log.SetFlags(0)
	// Keys and noise must repeat for two builds to be compared. None is secret.
	cryptorand.Reader = rand.NewChaCha8([32]byte{})
	switch command := strings.Join(os.Args[1:], " "); command {
	case "digests":
		printDigests()
	case "allocations":
		printAllocations()
	default:
		prepare := operations[strings.TrimPrefix(command, "serve ")]
		if prepare == nil {
			log.Fatalf("workload: unknown command %q", command)
		}
		serve(prepare())
	}
}

// serve answers once when it is warm, too.
func serve(operation func()) {
	for lines := bufio.NewScanner(os.Stdin); ; {
		operation()
		fmt.Println("done")
		if !lines.Scan() {
			return
		}
	}
}

func printAllocations() {
	runtime.GOMAXPROCS(1)
	debug.SetGCPercent(-1) // a collection would empty the pools
	for _, name := range []string{"MulRelin 13", "Rotate 13", "MulRelin 14", "Rotate 14", "Rescale 14", "BGV 14", "BFV 14", "Bootstrap 10"} {
		operation := operations[name]()
		operation()
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		operation()
		runtime.ReadMemStats(&after)
		fmt.Println(after.TotalAlloc-before.TotalAlloc, after.Mallocs-before.Mallocs, name)
		runtime.GC()
	}
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func must[V any](v V, err error) V {
	check(err)
	return v
}
