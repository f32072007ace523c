// Command gen writes the package asm: every kernel of the contract, for every
// instruction set and class of modulus.
//
// Usage, from this directory:
//
//	go run . -dir ../asm
package main

import (
	"flag"
	"log"
	"maps"
	"os"
	"path/filepath"
	"regexp"

	"github.com/butterfly/butterfly/gen/amd64"
	"github.com/butterfly/butterfly/gen/arm64"
	"github.com/butterfly/butterfly/gen/simd"
)

var (
	avx2   = tier{"avx2", "amd64", func() simd.Target { return amd64.New(amd64.AVX2) }}
	avx512 = tier{"avx512", "amd64", func() simd.Target { return amd64.New(amd64.AVX512) }}
	ifma   = tier{"avx512ifma", "amd64", func() simd.Target { return amd64.New(amd64.AVX512IFMA) }}
	neon   = tier{"neon", "arm64", func() simd.Target { return arm64.New() }}
)

var tiers = []tier{avx2, avx512, ifma, neon}

// generateDomains returns the files of the domains whose names match.
func generateDomains(selected *regexp.Regexp) (map[string][]byte, error) {
	all := map[string][]byte{}
	for _, describe := range domains {
		if d := describe(); selected.MatchString(d.name) {
			files, err := d.generate()
			if err != nil {
				return nil, err
			}
			maps.Copy(all, files)
		}
	}
	return all, nil
}

func main() {
	dir := flag.String("dir", "../asm", "directory to write to")
	only := flag.String("only", "", "write only the domains that match this `regexp`, such as Floats")
	flag.Parse()
	log.SetFlags(0)
	log.SetPrefix("gen: ")

	selected, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	files, err := generateDomains(selected)
	if err != nil {
		log.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(*dir, name), text, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
