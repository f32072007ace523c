package scratch

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"
	"unsafe"
)

func isWritable(t *testing.T, address uintptr) bool {
	maps, err := os.ReadFile("/proc/self/maps")
	if err != nil {
		t.Skip(err)
	}
	for line := range strings.Lines(string(maps)) {
		var lo, hi uint64
		if _, err := fmt.Sscanf(line, "%x-%x rw", &lo, &hi); err == nil && lo <= uint64(address) && uint64(address) < hi {
			return true
		}
	}
	return false
}

func TestHugeBuffersLiveWhileBorrowedAndAreThenUnmapped(t *testing.T) {
	b := GetForCall[uint8](1 << hugeClass)
	start := uintptr(unsafe.Pointer(&b.Data[0]))
	collect := func() {
		runtime.GC()
		time.Sleep(time.Millisecond) // cleanups run on a goroutine of their own
	}
	b.Data[len(b.Data)-1] = 7
	for range 5 {
		collect()
	}
	if !isWritable(t, start) || b.Data[len(b.Data)-1] != 7 {
		t.Fatal("a borrowed buffer was taken away")
	}
	b.Release()
	for round := 0; isWritable(t, start); round++ {
		if collect(); round == 1000 {
			t.Fatal("a released buffer is still mapped")
		}
	}
}
