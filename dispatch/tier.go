package dispatch

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"
)

const limitVariable = "BUTTERFLY_BACKEND"

// features says which extensions both the CPU and the operating system support.
type features map[string]bool

func detectFeatures() features {
	return features{
		"AVX":         cpu.X86.HasAVX,
		"AVX2":        cpu.X86.HasAVX2,
		"FMA":         cpu.X86.HasFMA,
		"AVX-512F":    cpu.X86.HasAVX512 && cpu.X86.HasAVX512F,
		"AVX-512DQ":   cpu.X86.HasAVX512DQ,
		"AVX-512IFMA": cpu.X86.HasAVX512IFMA,
		"AVX-512BW":   cpu.X86.HasAVX512BW,
		"AVX-512VNNI": cpu.X86.HasAVX512VNNI,
		"ASIMD":       cpu.ARM64.HasASIMD,
	}
}

// A tier needs its own extensions and those of every built tier below it.
type tier struct {
	// rank orders the tiers of all architectures by vector width, so that a
	// limit from another architecture still means something.
	rank  int
	needs []string
}

var tiers = map[string]tier{
	"purego":     {0, nil},
	"neon":       {1, []string{"ASIMD"}},
	"avx2":       {2, []string{"AVX", "AVX2", "FMA"}},
	"avx512":     {3, []string{"AVX-512F", "AVX-512DQ"}},
	"avx512ifma": {4, []string{"AVX-512IFMA", "AVX-512BW", "AVX-512VNNI"}},
}

// choose returns how many of the built tiers, slowest first, may be used under
// a limit, and why no more.
func choose(built []string, have features, limit string) (count int, reason string) {
	ceiling, limited := tiers[strings.ToLower(strings.TrimSpace(limit))]
	note := ""
	if !limited && limit != "" {
		note = fmt.Sprintf("; %s=%q names no back end and is ignored", limitVariable, limit)
	}
	for i, name := range built {
		if limited && tiers[name].rank > ceiling.rank {
			return i, fmt.Sprintf("%s=%s rules out %s", limitVariable, limit, name)
		}
		missing := slices.DeleteFunc(slices.Clone(tiers[name].needs), func(f string) bool { return have[f] })
		if len(missing) > 0 {
			return i, fmt.Sprintf("%s needs %s, which the CPU lacks or the system has turned off%s",
				name, strings.Join(missing, " and "), note)
		}
	}
	if len(built) == 1 {
		return 1, "this build has no assembly" + note
	}
	return len(built), "it is the fastest back end for this architecture" + note
}
