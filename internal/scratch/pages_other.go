//go:build !linux

package scratch

func adviseHugePages([]uint64) {}
