// Butterfly convolves files of numbers, and measures how fast a CPU does such work.
//
// Usage:
//
//	butterfly conv [--mod M] [--kind KIND] [--mode MODE] A B
//	butterfly bench [flags]
//	butterfly cpu
//
// Each command explains itself with --help. The exit code is 0 on success, 1 if
// the input or the work fails, and 2 if the command line is wrong.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
)

const mainHelp = `Butterfly convolves files of numbers, and measures how fast a CPU does that.

Usage:
  butterfly conv [flags] A B   convolve two files of numbers
  butterfly bench [flags]      time each back end, in about ten seconds
  butterfly cpu                describe the CPU and the back end chosen for it
  butterfly COMMAND --help     explain a command
  butterfly --version

Examples:
  butterfly conv a.txt b.txt
  butterfly conv --mod 998244353 a.txt b.txt
  butterfly bench --workloads product --sizes 2^19
`

const (
	exitFailure = 1
	exitUsage   = 2
)

// A command's run returns [flag.ErrHelp] to have its help printed.
type command struct {
	help func() string
	run  func(args []string) error
}

var commands = map[string]command{
	"conv":  {convHelp, runConv},
	"bench": {benchHelp, runBench},
	"cpu":   {cpuHelp, runCPU},
}

func main() {
	if len(os.Args) < 2 {
		fmt.Fprint(os.Stderr, mainHelp)
		os.Exit(exitUsage)
	}
	err := run(os.Args[1], os.Args[2:])
	if err == nil || isClosedPipe(err) {
		return
	}
	note(err.Error())
	if errors.As(err, new(usageError)) {
		topic := "butterfly"
		if _, ok := commands[os.Args[1]]; ok {
			topic += " " + os.Args[1]
		}
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", topic)
		os.Exit(exitUsage)
	}
	os.Exit(exitFailure)
}

func run(name string, args []string) error {
	switch name {
	case "help", "--help", "-help", "-h":
		if len(args) > 0 {
			if c, ok := commands[args[0]]; ok {
				return output(c.help())
			}
		}
		return output(mainHelp)
	case "version", "--version", "-version":
		return output(fmt.Sprintf("butterfly %s %s %s/%s\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH))
	}
	c, ok := commands[name]
	if !ok {
		return usagef("unknown command %q; start with conv, bench or cpu", name)
	}
	err := c.run(args)
	if errors.Is(err, flag.ErrHelp) {
		return output(c.help())
	}
	return err
}

// version returns the version of the module that the go command recorded.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func output(text string) error {
	_, err := io.WriteString(os.Stdout, text)
	return err
}

// note tells the user something, apart from the result.
func note(text string) { fmt.Fprintln(os.Stderr, "butterfly:", text) }

// isTerminal may also be true of other devices, such as /dev/null.
func isTerminal(f *os.File) bool {
	info, err := f.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
