package dispatch

import (
	"cmp"
	"runtime"

	"github.com/klauspost/cpuid/v2"
)

// Processor describes the CPU.
type Processor struct {
	// Brand is the maker's name for it, or the architecture if it gives none.
	Brand string
	// Cores counts physical cores and Threads logical ones, as it reports them.
	Cores, Threads int
	// L1, L2 and L3 are the sizes of the data caches in bytes. Where the CPU or
	// a virtual machine reports none, they are those of a modest core.
	L1, L2, L3 int
}

var processor = describe(&cpuid.CPU)

// CPU describes the processor. Transforms are blocked for its caches.
func CPU() Processor { return processor }

func describe(info *cpuid.CPUInfo) Processor {
	atLeast := func(reported, least, fallback int) int {
		if reported < least {
			return fallback
		}
		return reported
	}
	threads := atLeast(info.LogicalCores, 1, runtime.NumCPU())
	return Processor{
		Brand:   cmp.Or(info.BrandName, runtime.GOARCH),
		Cores:   atLeast(info.PhysicalCores, 1, threads),
		Threads: threads,
		L1:      atLeast(info.Cache.L1D, 8<<10, 32<<10),
		L2:      atLeast(info.Cache.L2, 64<<10, 512<<10),
		L3:      atLeast(info.Cache.L3, 512<<10, 8<<20),
	}
}
