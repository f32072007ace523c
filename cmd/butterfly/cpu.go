package main

import (
	"flag"
	"fmt"
	"strings"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/cpubench"
	"github.com/butterfly/butterfly/dispatch"
)

func cpuHelp() string {
	return `Usage: butterfly cpu

Describes the CPU, the back end chosen for it and why, and the usable back ends.
Where the CPU reports no size for a cache, that of a modest core is assumed.
The environment variable BUTTERFLY_BACKEND caps the choice, for every command.

Examples:
  butterfly cpu
  BUTTERFLY_BACKEND=avx2 butterfly cpu
`
}

func runCPU(args []string) error {
	if err := parseOnlyFlags(new(flag.FlagSet), args); err != nil {
		return err
	}
	var usable []string
	for _, b := range dispatch.Backends() {
		usable = append(usable, b.Name())
	}
	return output(fmt.Sprintf("%vBack end  %s, because %s\nUsable    %s\n",
		cpubench.ThisCPU(), dispatch.Name(), dispatch.Reason(), strings.Join(usable, ", ")))
}
