package scratch

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"
	"unsafe"
)

// isAdvised reports whether huge pages have been asked for at an address.
func isAdvised(t *testing.T, address uintptr) bool {
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	within := false
	for line := range strings.Lines(string(maps)) {
		var lo, hi uint64
		if _, err := fmt.Sscanf(line, "%x-%x ", &lo, &hi); err == nil {
			within = lo <= uint64(address) && uint64(address) < hi
		} else if within && strings.HasPrefix(line, "VmFlags:") {
			return strings.Contains(line, " hg")
		}
	}
	return false
}

func TestHugePagesAreAskedForOnlyUnderOurBuffers(t *testing.T) {
	b := GetHot[uint8](4 * hugePageBytes)
	start := uintptr(unsafe.Pointer(&b.Data[0]))
	if os.Getenv("GODEBUG") == "disablethp=1" {
		if isAdvised(t, start) {
			t.Fatal("huge pages were asked for")
		}
		return
	}
	if !isAdvised(t, start) {
		t.Skip("this system or emulator takes no requests for huge pages")
	}
	b.Release()
	for round := 0; isAdvised(t, start); round++ {
		runtime.GC()
		time.Sleep(time.Millisecond) // cleanups run on a goroutine of their own
		if round == 1000 {
			t.Fatal("the request outlives the buffer")
		}
	}

	child := exec.Command(os.Args[0], "-test.run", t.Name())
	child.Env = append(os.Environ(), "GODEBUG=disablethp=1")
	if output, err := child.CombinedOutput(); err != nil {
		t.Errorf("with disablethp=1: %v\n%s", err, output)
	}
}

func TestGODEBUGIsReadAsTheRuntimeReadsIt(t *testing.T) {
	for godebug, want := range map[string]bool{
		"": false, "disablethp=0": false, "disablethp=1": true, "gctrace=1,disablethp=2": true,
		"disablethp=1,disablethp=0": false, "disablethp=1,disablethp=x": true, "nodisablethp=1": false,
	} {
		if got := disablesHugePages(godebug); got != want {
			t.Errorf("%q gives %v", godebug, got)
		}
	}
}
