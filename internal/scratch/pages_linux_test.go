package scratch

import (
	"runtime"
	"testing"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

func TestHugeBuffersLiveWhileBorrowedAndAreThenUnmapped(t *testing.T) {
	b := GetForCall[uint8](1 << hugeClass)
	start := uintptr(unsafe.Pointer(&b.Data[0]))
	isMapped := func() bool {
		_, _, errno := unix.Syscall(unix.SYS_MSYNC, start, 1, unix.MS_ASYNC)
		return errno == 0
	}
	collect := func() {
		runtime.GC()
		time.Sleep(time.Millisecond) // cleanups run on a goroutine of their own
	}
	b.Data[len(b.Data)-1] = 7
	for range 5 {
		collect()
	}
	if !isMapped() || b.Data[len(b.Data)-1] != 7 {
		t.Fatal("a borrowed buffer was taken away")
	}
	b.Release()
	for round := 0; isMapped(); round++ {
		if collect(); round == 1000 {
			t.Fatal("a released buffer is still mapped")
		}
	}
}
