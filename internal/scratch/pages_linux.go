package scratch

import (
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
)

// hugePages reports whether the system has huge pages, and whether it gives them
// only to those who ask. GODEBUG=disablethp=1 turns both off.
var hugePages = sync.OnceValues(func() (available, onRequest bool) {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled") // absent if there are none
	if disablesHugePages(os.Getenv("GODEBUG")) {
		return false, false
	}
	onRequest = strings.Contains(string(mode), "[madvise]")
	return onRequest || strings.Contains(string(mode), "[always]"), onRequest
})

// disablesHugePages reads GODEBUG as the runtime does: the last number counts.
func disablesHugePages(godebug string) (disabled bool) {
	for setting := range strings.SplitSeq(godebug, ",") {
		if value, ok := strings.CutPrefix(setting, "disablethp="); ok {
			if n, err := strconv.Atoi(value); err == nil {
				disabled = n != 0
			}
		}
	}
	return disabled
}

// largeWords allocates n words, and asks for huge pages under them. Those save
// most page faults of a first call, and most misses of the translation buffer
// in passes with long strides.
func largeWords(allocate func(n int) []uint64, n int, aligned bool) []uint64 {
	const hugeWords = hugePageBytes / 8
	available, onRequest := hugePages()
	slack := 0
	if available && aligned && n >= 2*hugeWords {
		slack = hugeWords
	}
	all := allocate(n + slack)
	words := all
	skip := int(-uintptr(unsafe.Pointer(&words[0])) % hugePageBytes / 8)
	if slack > 0 {
		words, skip = words[skip:][:n], 0
	}
	if pages := (n - skip) / hugeWords; onRequest && pages > 0 {
		s := span{uintptr(unsafe.Pointer(&words[skip])), uintptr(pages) * hugePageBytes}
		s.advise(unix.MADV_HUGEPAGE)
		// The program's own data will take these addresses, and did not ask.
		runtime.AddCleanup(&all[0], func(s span) { s.advise(unix.MADV_NOHUGEPAGE) }, s)
	}
	return words
}

// A span is a range of addresses, which does not keep what lies there alive.
type span struct{ start, bytes uintptr }

func (s span) advise(advice uintptr) {
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, s.start, s.bytes, advice) // only advice
}

// populate has the kernel map fresh memory in one go. That is cheaper than a
// fault for each page, and a garbage collection waits for a fault but not for
// a system call. Older kernels refuse, which does no harm.
func populate(bytes []byte) {
	for page := range slices.Chunk(bytes, hugePageBytes) { // each call locks the address space
		_ = unix.Madvise(page, unix.MADV_POPULATE_WRITE)
	}
}
