//go:build !purego

package asm

var tiers = []string{"avx2", "avx512", "avx512ifma"}
