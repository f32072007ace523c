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
	"os"
	"path/filepath"

	"github.com/butterfly/butterfly/gen/amd64"
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/arm64"
	"github.com/butterfly/butterfly/gen/simd"
)

var (
	avx2   = tier{"avx2", "amd64", func() simd.Target { return amd64.New(amd64.AVX2) }}
	avx512 = tier{"avx512", "amd64", func() simd.Target { return amd64.New(amd64.AVX512) }}
	ifma   = tier{"avx512ifma", "amd64", func() simd.Target { return amd64.New(amd64.AVX512IFMA) }}
	neon   = tier{"neon", "arm64", func() simd.Target { return arm64.New() }}
)

// families lists what there is to generate, one assembly file each.
func families() []family {
	var all []family
	for _, t := range []tier{avx2, avx512, neon} {
		all = append(all,
			modular[uint32](t, arith.Integer(30)),
			modular[uint32](t, arith.Integer(31)),
			modular[uint32](t, arith.Integer(32)),
			modular[uint64](t, arith.Float),
			bitwise[uint32](t, 31),
			bitwise[uint32](t, 32),
			bitwise[uint64](t, 64),
			floats(t),
		)
	}
	return append(all,
		special[uint32](avx2, arith.Proth, modular[uint32](avx2, arith.Integer(30))),
		special[uint32](ifma, arith.Proth, modular[uint32](avx512, arith.Integer(30))),
		modular[uint64](avx2, arith.Goldilocks),
		modular[uint64](avx512, arith.Goldilocks),
		modular[uint64](avx2, arith.Integer(62)),
		modular[uint64](avx2, arith.Integer(64)),
		modular[uint64](avx512, arith.Integer(61)),
		modular[uint64](avx512, arith.Integer(62)),
		modular[uint64](avx512, arith.Integer(64)),
		modular[uint64](ifma, arith.IFMA),
	)
}

func main() {
	dir := flag.String("dir", "../asm", "directory to write to")
	flag.Parse()
	log.SetFlags(0)
	log.SetPrefix("gen: ")

	files, err := generate(families())
	if err != nil {
		log.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(*dir, name), text, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
