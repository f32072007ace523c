package main

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// roleVariable has the test binary act as another program.
const roleVariable = "BUTTERFLY_TEST_ROLE"

func TestMain(m *testing.M) {
	switch os.Getenv(roleVariable) {
	case "command":
		main()
	case "strconv":
		copyNumbers(os.Args[1], os.Args[2:])
	default:
		m.Run()
	}
}

// process returns the test binary in a role, yet to be started.
func process(t testing.TB, role string, args ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(self, args...)
	cmd.Env = append(os.Environ(), roleVariable+"="+role, "GORACE=atexit_sleep_ms=0")
	return cmd
}

func start(t testing.TB, cmd *exec.Cmd) {
	t.Helper()
	// qemu disguises /proc/self/exe, but not this link.
	if running, _ := os.Readlink("/proc/thread-self/exe"); strings.HasPrefix(filepath.Base(running), "qemu-") {
		t.Skip("under qemu a new process is not emulated, and the fork can hang")
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it starts many processes")
	}
}

type outcome struct {
	stdout, stderr string
	code           int
}

func finish(t testing.TB, cmd *exec.Cmd) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	if cmd.Stderr = &stderr; cmd.Stdout == nil {
		cmd.Stdout = &stdout
	}
	start(t, cmd)
	if err := cmd.Wait(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// butterfly runs the command in a folder with the files a and b. Standard input also holds a.
func butterfly(t testing.TB, line, a, b string) outcome {
	t.Helper()
	cmd := process(t, "command", strings.Fields(line)...)
	cmd.Dir, cmd.Stdin = t.TempDir(), strings.NewReader(a)
	writeFile(t, filepath.Join(cmd.Dir, "a"), a)
	writeFile(t, filepath.Join(cmd.Dir, "b"), b)
	return finish(t, cmd)
}

func writeFile(t testing.TB, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// wantOutput checks for success, with the parts in the output and nothing on standard error.
func (o outcome) wantOutput(t *testing.T, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if o.code != 0 || o.stderr != "" || !strings.Contains(o.stdout, part) {
			t.Errorf("got %+v, want success with %q", o, part)
		}
	}
}

// wantError checks the exit code and the message, and that there is no output.
func (o outcome) wantError(t *testing.T, code int, message string) {
	t.Helper()
	if o.code != code || o.stdout != "" || !strings.Contains(o.stderr, message) {
		t.Errorf("got %+v, want the exit code %d with %q", o, code, message)
	}
}

func TestHelp(t *testing.T) {
	skipIfShort(t)
	for line, usage := range map[string]string{
		"--help": "butterfly COMMAND --help", "-h": "butterfly COMMAND --help", "help": "butterfly COMMAND --help",
		"conv --help": "Usage: butterfly conv", "conv a b -h": "--column", "help conv": "dirichlet",
		"bench --help": "ntt64", "cpu --help": "BUTTERFLY_BACKEND",
	} {
		got := butterfly(t, line, "", "")
		got.wantOutput(t, usage, "Examples:")
		for text := range strings.SplitSeq(got.stdout, "\n") {
			if len(text) > 80 {
				t.Errorf("%s: this is too wide for a terminal: %s", line, text)
			}
		}
	}
}

func TestVersion(t *testing.T) {
	butterfly(t, "--version", "", "").wantOutput(t, "butterfly ", runtime.Version(), runtime.GOARCH)
}

func TestWrongCommandLines(t *testing.T) {
	skipIfShort(t)
	for line, message := range map[string]string{
		"":                                      "Usage:",
		"convolve a b":                          `unknown command "convolve"`,
		"cpu now":                               `unexpected argument "now"`,
		"conv a":                                "needs two files, and got 1\nRun 'butterfly conv --help'",
		"conv a b b":                            "needs two files, and got 3",
		"conv - -":                              "only one of the two files",
		"conv a b --modulus 7":                  "unknown flag --modulus",
		"conv a b --mod":                        "--mod needs a value",
		"conv a b --mod 0":                      `--mod "0": want a whole number from 1`,
		"conv a b --mod -7":                     `--mod "-7": want`,
		"conv a b --mod 1.5":                    "such as 998244353, 1e9+7",
		"conv a b --mod 2^64+1":                 "from 1 to 2^64",
		"conv a b --float=yes":                  "want true or false",
		"conv a b --comma dot":                  "want one of decimal, thousands, list",
		"conv a b --mod 7 --float":              "drop one",
		"conv a b --mod 7 --direct":             "drop one",
		"conv a b --kind circular":              "want one of linear, correlate, cyclic",
		"conv a b --terms 5":                    "as in 0,10",
		"conv a b --terms -1,5":                 "as in 0,10",
		"conv a b --terms 0,5 --mode same":      "drop one",
		"conv a b --terms 0,5 --kind cyclic":    "--terms is for the kinds",
		"conv a b --boundary wrap":              "want one of zeros, reflect, mirror, nearest, periodic",
		"conv a b --boundary mirror --kind gcd": "--boundary mirror is for the kinds",
		"conv a b --mode half":                  "want one of full, same, valid",
		"conv a b --kind xor --mode same":       "is for the kinds linear and correlate",
		"conv a b --pad 0":                      "from 1 to",
		"conv a b --pad 2^64":                   "from 1 to",
		"conv a b --column 0":                   "counting from 1",
		"bench ntt32":                           `unexpected argument "ntt32"`,
		"bench --workloads ntt32,":              "want one of butterfly, ntt32",
		"bench --sizes 1000":                    "want powers of two",
		"bench --sizes 1":                       "want powers of two",
		"bench --sizes 2^26":                    "want powers of two",
		"bench --backends sse2":                 "want one of purego",
		"bench --threads -1":                    "from 0 to",
		"bench --duration 5":                    "with its unit",
		"bench --duration 0s":                   "want a positive time",
		"bench --format csv":                    "want one of table, json, go",
		"bench --json --format go --sizes 2^1":  "--json contradicts --format go",
	} {
		t.Run(line, func(t *testing.T) { butterfly(t, line, "1", "2").wantError(t, exitUsage, message) })
	}
}

func TestCPU(t *testing.T) {
	t.Setenv("BUTTERFLY_BACKEND", "purego")
	butterfly(t, "cpu", "", "").wantOutput(t, "CPU  ", " physical, ", "Caches    L1 ", "Back end  purego, because ", "Usable    purego\n")
	t.Setenv("BUTTERFLY_BACKEND", "abacus")
	butterfly(t, "cpu", "", "").wantOutput(t, `"abacus" names no back end`)
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	path := filepath.Join(t.TempDir(), "one")
	writeFile(t, path, "1")
	cmd := process(t, "command", "conv", "--pad", "2^18", path, path)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	pipe, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	start(t, cmd)
	first, err := bufio.NewReader(pipe).ReadString('\n')
	if err := errors.Join(err, pipe.Close()); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); first != "1\n" || stderr.Len() > 0 || cmd.ProcessState.ExitCode() > 0 {
		t.Errorf("got the line %q, the message %q and %v", first, &stderr, err)
	}
}

func TestFullDiskIsAnError(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer full.Close() //nolint:errcheck // nothing can be written to it
	for _, line := range []string{"cpu", "conv ../../testdata/a.txt ../../testdata/b.txt", "bench --sizes 2 --duration 1ms"} {
		cmd := process(t, "command", strings.Fields(line)...)
		cmd.Stdout = full
		finish(t, cmd).wantError(t, exitFailure, "no space left")
	}
}
