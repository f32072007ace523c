//go:build !linux

package scratch

func largeWords(allocate func(n int) []uint64, n int, _ bool) []uint64 { return allocate(n) }

func populate([]byte) {}
