//go:build !purego

package asm

var tiers = []string{"neon"}
