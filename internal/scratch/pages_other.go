//go:build !linux

package scratch

func largeWords(n int, _ bool) []uint64 { return make([]uint64, n) }

func populate([]byte) {}

func (*block) mapOutsideHeap() bool { return false }
