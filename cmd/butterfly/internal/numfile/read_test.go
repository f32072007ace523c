package numfile

import (
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"
)

func parseFlags(args string) (a, b *Options, err error) {
	fs := flag.NewFlagSet("conv", flag.ContinueOnError)
	fs.SetOutput(io.Discard)
	a, b = Register(fs)
	return a, b, fs.Parse(strings.Fields(args))
}

func read(t testing.TB, text, args string) (*File, error) {
	t.Helper()
	opts, _, err := parseFlags(args)
	if err != nil {
		t.Fatal(err)
	}
	return Read("a.txt", strings.NewReader(text), *opts)
}

func mustRead(t testing.TB, text, args string) *File {
	t.Helper()
	f, err := read(t, text, args)
	if err != nil {
		t.Fatalf("%s %s: %v", excerpt(text), args, err)
	}
	return f
}

func inUTF16(s string, order binary.AppendByteOrder) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

// A readCase has the values that text gives, and part of its notes, if it has any.
type readCase struct{ text, flags, want, note string }

var plainCases = []readCase{
	{text: "1 2 3", want: "1 2 3"},
	{text: "7", want: "7"},
	{text: "1\t-2\t+3\n", want: "1 -2 3"},
	{text: "1,2,3", want: "1 2 3"},
	{text: "1.5,2.5", want: "1.5 2.5"},
	{text: "1,-5", want: "1 -5"},
	{text: "1, 5", want: "1 5"},
	{text: "1;2; 3;", want: "1 2 3"},
	{text: "1, 2;3\t4 5", want: "1 2 3 4 5"},
	{text: "001 002 010", want: "1 2 10"},
	{text: ".5 5. 1e3 1E-2 -1.5e+00", want: "0.5 5 1000 0.01 -1.5"},
	{text: "1.000\n2.500\n", want: "1 2.5"},
	{text: "12\n1.234\n", want: "12 1.234"},
	{text: "nan\n-inf\n+Infinity\n-∞", want: "NaN -Inf +Inf -Inf"},
	{text: "1'234'567\n1_000", want: "1.234567e+06 1000"},
	{text: "−1\u00a0２．５ “3”", want: "-1 2.5 3"},

	{text: "1\r\n2\r\n\r\n  \r\n3", want: "1 2 3"},
	{text: "1\r2\r3\r", want: "1 2 3"},
	{text: "\ufeff1\n2\n\ufeff3\n\x1a", want: "1 2 3"},
	{text: inUTF16("\ufeff# 🦋\r\n1\r\n−2", binary.LittleEndian), want: "1 -2"},
	{text: inUTF16("\ufeff1\n2", binary.BigEndian), want: "1 2"},
	{text: inUTF16("1\n2", binary.LittleEndian), want: "1 2"},
	{text: "# 9\n1 # 8\n#7\n2# 6\n", want: "1 2"},
	{text: "// 9\n[1, // 8\n2]", want: "1 2"},
	{text: "```csv\n1\n2\n```\n", want: "1 2"},
	{text: "1,\n2,\n3", want: "1 2 3"},
	{text: "1,,\n,,\n2,,\n", want: "1 2"},
	{text: "1, 2, 3,\n4, 5, 6,\n7,\n", want: "1 2 3 4 5 6 7"},
	{text: "1, 2,\n3, 4\n", want: "1 2 3 4"},

	{text: `"1","234"`, want: "1 234"},
	{text: "'1' '2'", want: "1 2"},
	{text: `"1 2 3" `, want: "1 2 3"},
	{text: `"[1, 2]"`, want: "1 2"},
	{text: "[]", want: ""},
	{text: "[1,234]", want: "1 234"},
	{text: "[100 200]", want: "100 200"},
	{text: "(1,)", want: "1"},
	{text: "{1, 2}", want: "1 2"},
	{text: "[\n  1,\n  2\n]\n", want: "1 2"},
	{text: "[[1], [2]]", want: "1 2"},
	{text: "[[1 2]]", want: "1 2"},
	{text: "x = [1; 2; 3];", want: "1 2 3"},
	{text: "x <- c(1, 2)", want: "1 2"},
	{text: "array([1, 2,\n       3, 4], dtype=int32)", want: "1 2 3 4"},
	{text: "[np.int64(1), np.float64(2.5)]", want: "1 2.5"},
	{text: "np.uint8(1),numpy.int32(234)", want: "1 234"},
	{text: "(np.float32(-inf), np.longdouble('1e-3'), Decimal('1.5'))", want: "-Inf 0.001 1.5"},
	{text: "[tensor(1.), tensor(2, dtype=torch.int32)]", want: "1 2"},
	{text: "np.float64(2.5)\nnp.float64(3.0)\n", want: "2.5 3"},
	{text: "0\n1\n2\n3\n", want: "0 1 2 3"},
	{text: "array([], dtype=float64)", want: ""},
	{text: "[ 1.  2.  3.\n  4.]", want: "1 2 3 4"},
	{text: "[1.00000000e+00 2.00000000e+00 3.00000000e+00 4.00000000e+00\n 5.00000000e+00 6.00000000e+00 7.00000000e+00 8.00000000e+00]", want: "1 2 3 4 5 6 7 8"},
}

var notedCases = []readCase{
	{"value\n1\n2", "", "1 2", `a.txt:1: skipped the header "value"`},
	{"Title\n\"\"\nvalue\n1", "", "1", `"Title"`},
	{"x1\n1\n2", "", "1 2", `"x1"`},
	{"Signal 1\n5\n6", "", "5 6", `"Signal 1"`},
	{"2024 results\n\n5\n6", "", "5 6", `"2024 results"`},
	{"Export\nRows: 2\nDate: 2024-01-01\n\nvalue\n[mV]\n---\n5\n6", "", "5 6", `a.txt:7: skipped the header "---"`},
	{"sep=;\nf(x)\n5;6", "", "5 6", `"f(x)"`},
	{"Gr\xf6\xdfe\n5", "", "5", `"Gr\xf6\xdfe"`},
	{"Taps\n[5, 6]", "", "5 6", `"Taps"`},
	{"2024\n\n5\n6", "", "2024 5 6", "pass --skip-a 1"},
	{"5\n1\n1\n1\n1\n1", "", "5 1 1 1 1 1", "counts the numbers below"},
	{"0\n1.5\n2.0", "", "0 1.5 2", "pandas"},
	{"100 200 300", "", "100 200 300", "--space-a thousands"},
	{"3\n4 5 6", "--skip 1", "4 5 6", `starting with "3"`},
}

var settledCases = []readCase{
	{"1,5\n2,25", "--comma decimal", "1.5 2.25", ""},
	{"1,5, -2,5e1; ", "--comma decimal", "1.5 -25", ""},
	{"1,234 5 6,789.5", "--comma thousands", "1234 5 6789.5", ""},
	{"1,234", "--comma list", "1 234", ""},
	{"1,234", "--comma Thousands", "1234", ""},
	{"1.234,5\n7", "--comma decimal --point thousands", "1234.5 7", ""},
	{"1\u202f234,5;7", "--comma decimal --space thousands", "1234.5 7", ""},
	{"1 000\n12", "--space thousands", "1000 12", ""},
	{"1 000", "--space list", "1 0", ""},
	{"12\n1.500", "--point thousands", "12 1500", ""},
	{"12\n1.500", "--point decimal", "12 1.5", ""},
	{"1,2\n3,4", "--flatten", "1 2 3 4", ""},
	{"1 2 3\n4", "--flatten", "1 2 3 4", ""},
	{"1\t\t2", "--flatten", "1 2", ""},
	{"[[1,2],[3,4]]", "--flatten", "1 2 3 4", ""},
	{"[[1,2],[3,4]]", "--column 2", "2 4", ""},
	{"[[1 2]]", "--column 2", "2", ""},
	{"[1 2\n3 4]", "--column 1", "1 3", ""},
	{"1,2\n3,4", "--column 2", "2 4", ""},
	{"1\n2", "--column 1", "1 2", ""},
	{"  1   2 # note\n# 9 9\n 3\t4\n", "--column 2", "2 4", ""},
	{"a b\t1\t\nc\t2\tx", "--column 2", "1 2", ""},
	{"a;1,5\nb;2,5\n;", "--column 2 --comma decimal", "1.5 2.5", ""},
	{"1,5 2,5\n3,5 4,5", "--column 2 --comma decimal", "2.5 4.5", ""},
	{`a,"1,234"` + "\nb,5", "--column 2 --comma thousands", "1234 5", ""},
	{"\"a,\"\"\nb\",1\nitem #3, 2 \n", "--column 2", "1 2", ""},
	{"t,v\n-,-\n0,5\n1,6", "--column v --skip 2", "5 6", "as asked"},
	{"v,t\n7,8\nt,v\n0,5", "--column v --skip 2", "5", "t,v"},
	{"t,1\n0,5", "--column 2 --skip 0", "1 5", ""},
	{"Rows,2\n\nid,Value\n,mV\na,1\nb,2", "--column value", "1 2", `"id,Value"`},
	{"Title\nid,v\na,1\nb,2", "--column 2", "1 2", `"Title"`},
	{"# x y\n1 2\n3 4", "--column y", "2 4", ""},
	{",0\n0,5\n1,6", "--column 2 --skip 1", "5 6", `",0"`},
	{";0\n0;5,5\n1;7,0", "--column 2 --skip 1 --comma decimal", "5.5 7", `";0"`},
	{`"","x"` + "\n" + `"1",5` + "\n" + `"2",7`, "--column 2", "5 7", "header"},
	{"a,1\nb,2\nTotal,3\n", "--column 2", "1 2", `footer "Total,3"`},
	{"0    5\n1    6\ndtype: int64", "--column 2", "5 6", "footer"},
}

func TestRead(t *testing.T) {
	for _, cases := range [][]readCase{plainCases, notedCases, settledCases} {
		for _, c := range cases {
			f, err := read(t, c.text, c.flags)
			if err != nil {
				t.Errorf("%q %s: %v", c.text, c.flags, err)
				continue
			}
			c.check(t, f)
		}
	}
}

func (c readCase) check(t *testing.T, f *File) {
	t.Helper()
	if got, err := f.Float64(); fmt.Sprint(got) != "["+c.want+"]" || err != nil {
		t.Errorf("%q %s: got %v, %v, want [%s]", c.text, c.flags, got, err, c.want)
	}
	if notes := strings.Join(f.Notes(), "\n"); !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
		t.Errorf("%q %s: notes %q, want %q", c.text, c.flags, notes, c.note)
	}
}

var refusedCases = []struct {
	text, flags string
	kind        error
	message     string
}{
	{"1,5", "", ErrAmbiguous, `--comma-a decimal to read "1.5", or --comma-a list`},
	{"1,234", "", ErrAmbiguous, `--comma-a thousands to read "1234"`},
	{"100,200,300", "", ErrAmbiguous, "--comma-a list"},
	{"7\n1,234.5", "", ErrAmbiguous, `a.txt:2: ambiguous input: "1,234.5"`},
	{"1.234,5", "", ErrAmbiguous, "--comma-a decimal --point-a thousands"},
	{"1 234,5", "", ErrAmbiguous, "--comma-a decimal --space-a thousands"},
	{"1,5\n2,5", "", ErrAmbiguous, "--column-a N"},
	{"1,5,\n2,5,\n3,5", "", ErrAmbiguous, "--comma-a decimal"},
	{"1,5;2,5", "", ErrAmbiguous, "--comma-a decimal"},
	{"[1,5 2,5]", "", ErrAmbiguous, "--comma-a decimal"},
	{"1,5;2,5\n3,5;4,5", "--flatten", ErrAmbiguous, "--comma-a decimal"},
	{"\"1,234\"\n5", "--flatten", ErrAmbiguous, "--comma-a thousands"},
	{"1,5\n2", "--flatten", ErrAmbiguous, "--comma-a list"},
	{"1 234\n56", "--flatten", ErrAmbiguous, "--space-a list"},
	{"1,5 2,5\n3,5 4,5", "--column 1", ErrAmbiguous, "--comma-a decimal"},
	{"1.5", "--comma decimal", ErrAmbiguous, "--point-a decimal"},
	{"1,23", "--comma thousands", ErrAmbiguous, "--comma-a decimal"},
	{"1.234.567", "", ErrAmbiguous, "--point-a thousands"},
	{"12\n1.500", "", ErrAmbiguous, "--point-a thousands"},
	{"1 000", "", ErrAmbiguous, "--space-a thousands"},
	{"1\u00a0234", "", ErrAmbiguous, "--space-a thousands"},
	{"1 234, 5 678", "", ErrAmbiguous, "--space-a thousands"},
	{"1 234\n56", "", ErrAmbiguous, "--space-a thousands"},

	{"0 5\n1 6\n2 7", "", ErrAmbiguous, "3 rows and 2 columns: pass --column-a N to read one column, or --flatten-a"},
	{"1;2\n3;4", "", ErrAmbiguous, "2 rows"},
	{"1, 2,\n3, 4,\n", "", ErrAmbiguous, "2 rows"},
	{"[[1, 2], [3, 4]]", "", ErrAmbiguous, "2 rows"},
	{"[1 2; 3 4]", "", ErrAmbiguous, "2 rows"},
	{"[1 2\n3 4]", "", ErrAmbiguous, "2 rows"},
	{"3\n4 5 6", "", ErrAmbiguous, "--skip-a 1"},
	{"1\n2\n3\n4 5\n6", "", ErrAmbiguous, "a.txt:4:"},
	{"1\t\t3", "", ErrAmbiguous, "--flatten-a"},
	{",0\n0,5\n1,6", "--column 2", ErrAmbiguous, "--skip-a 1"},
	{",0\n0,5\n1,7", "", ErrAmbiguous, "column 1 is an index, as pandas and R save a table; pass --column-a 2 --skip-a 1 to"},
	{",0\n0,5\n1,7", "--skip 1", ErrAmbiguous, "(--column 2 --skip 1 for both files)"},
	{";0\n0;5,5\n1;7,0", "", ErrAmbiguous, "pass --column-a 2 --skip-a 1 --comma-a decimal to"},
	{`"","x"` + "\n" + `"1",5` + "\n" + `"2",7`, "", ErrAmbiguous, "pass --column-a 2 to"},
	{"[np.complex128(1+2j)]", "", ErrSyntax, "not a number"},
	{"v,v\n1,2", "--column v", ErrAmbiguous, "two columns"},
	{"x y\n0 1 2", "--column x", ErrAmbiguous, "3 cells under 2 names"},
	{"id,v\na,1\nb,2", "", ErrSyntax, "--column-a N"},
	{"a,1\nb,1,234\nc,2", "--column 2", ErrSyntax, "a.txt:2:"},
	{"id,v\na,\nb,2", "--column 2", ErrSyntax, "missing"},
	{"id,v\na,n/a\nb,2", "--column v", ErrSyntax, `"n/a"`},
	{"a,1\nb,oops\nc,2", "--column 2", ErrSyntax, `"oops"`},
	{"a,(12)", "--column 2", ErrSyntax, "negative"},
	{"[[1 2] [3]]", "--column 1", ErrSyntax, "differ in length"},
	{"1,2", "--column 3", ErrNoColumn, "only 2"},
	{"[1 2]", "--column 2", ErrNoColumn, "hold 1"},
	{"x,y\n1,2", "--column z", ErrNoColumn, `"x,y"`},

	{"1\r\n2\r\n3x\r\n", "", ErrSyntax, `a.txt:3: bad input: "3x" is not a number`},
	{"1O\n2", "", ErrSyntax, `"1O"`},
	{"l2\n2", "", ErrSyntax, `"l2"`},
	{"O.5\n2", "", ErrSyntax, `"O.5"`},
	{"q123\n2", "", ErrSyntax, "--skip-a 1"},
	{"$12\n2", "", ErrSyntax, `"$12"`},
	{"x 2 3\n4 5 6", "--flatten", ErrSyntax, `"x"`},
	{"12 kg\n2", "", ErrSyntax, `"kg"`},
	{"value\nabout 3\n2", "", ErrSyntax, `"about"`},
	{"about 3\n2", "", ErrSyntax, `"about"`},
	{"1O\n\n2", "", ErrSyntax, `"1O"`},
	{"value\n\"\"\n2", "", ErrSyntax, "missing"},
	{"value\nNA\n2", "", ErrSyntax, `"NA"`},
	{"1\n#N/A\n2", "", ErrSyntax, `"#N/A"`},
	{"#DIV/0!\n2", "", ErrSyntax, `"#DIV/0!"`},
	{"1\n1.#INF", "", ErrSyntax, `"1.#INF"`},
	{"1 0x10", "", ErrSyntax, `"0x10"`},
	{"1 1e", "", ErrSyntax, `"1e"`},
	{"1 2-3", "", ErrSyntax, `"2-3"`},
	{"1 - 3", "", ErrSyntax, `"-"`},
	{"1\n12-", "", ErrSyntax, "minus sign first"},
	{"1\n(12)", "", ErrSyntax, "negative"},
	{"(12)", "", ErrSyntax, "negative"},
	{"[1] 5 6", "--flatten", ErrSyntax, "indices"},
	{"[0 1 ... 8 9]", "", ErrSyntax, "left out"},
	{"0 5\n..\n9 6", "--column 2", ErrSyntax, "left out"},
	{"0, 1, …", "", ErrSyntax, "left out"},
	{"1,,3", "--flatten", ErrSyntax, "missing"},
	{",5", "", ErrSyntax, "missing"},
	{"1\n\"\"\n3", "", ErrSyntax, "missing"},
	{"[1, 2", "", ErrSyntax, "unmatched"},
	{"[1, 2)", "", ErrSyntax, "unmatched"},
	{`5" 6"`, "", ErrSyntax, "unmatched"},
	{`"1""2"`, "", ErrSyntax, "nothing separates"},
	{strings.Repeat("[", 99), "", ErrSyntax, "nested"},

	{"", "", ErrNoNumbers, "a.txt"},
	{"value\n# none\n", "", ErrNoNumbers, "a.txt"},
	{"x,y\n", "--column 1", ErrNoNumbers, "a.txt"},
	{"1", "--skip 5", ErrNoNumbers, "a.txt"},
	{"\x93NUMPY\x01\x00", "", ErrNotText, "binary"},
	{"\xff\xfe1\x002", "", ErrNotText, "half a character"},
}

func TestRefused(t *testing.T) {
	for _, c := range refusedCases {
		if _, err := read(t, c.text, c.flags); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%q %s: error %v, want %q with %q", c.text, c.flags, err, c.kind, c.message)
		}
	}
}

func TestMissingValueUnderAHeaderIsNoTitle(t *testing.T) {
	for _, missing := range []string{"n/a", "NA", "null", "None", "#N/A", `"N/A"`} {
		for text, flags := range map[string]string{"v\n%s\n2": "", "id,v\na,%s\nb,2": "--column v", "t;v\n0;%s\n1;2": "--column 2"} {
			_, err := read(t, fmt.Sprintf(text, missing), flags)
			if message := fmt.Sprint(err); !strings.Contains(message, "a.txt:2: bad input: a value is missing") || strings.Contains(message, "--skip") {
				t.Errorf("%s in %q: %v", missing, text, err)
			}
		}
	}
}

func TestNamesThatPandasMadeUpGetANote(t *testing.T) {
	for _, c := range []readCase{
		{"0\n1\n2\n3\n", "", "0 1 2 3", "--skip 1"},
		{"\"0\"\n7\n", "", "0 7", "pass --skip-a 1"},
		{"0,1\n5,6\n", "--column 2", "1 6", "--skip 1"},
		{"0\n1\n2\n", "--skip 0", "0 1 2", ""},
		{"0,1,2", "", "0 1 2", ""},
		{"1\n0\n2\n", "", "1 0 2", ""},
	} {
		opts, _, _ := parseFlags(c.flags)
		f, err := Read("a.CSV", strings.NewReader(c.text), *opts)
		if err != nil {
			t.Fatalf("%q: %v", c.text, err)
		}
		c.check(t, f)
	}
}

func TestFlags(t *testing.T) {
	a, b, err := parseFlags("--column 2 --flatten-b --skip-a 3")
	if err != nil || a.column != "2" || a.flatten || a.skip != 3 || b.column != "" || !b.flatten || b.skipGiven {
		t.Errorf("got %+v, %+v, %v", a, b, err)
	}
	for _, args := range []string{"--column 0", "--column=", "--skip -1", "--comma dot", "--point-b list", "--flatten=maybe"} {
		if _, _, err := parseFlags(args); err == nil {
			t.Errorf("%s was accepted", args)
		}
	}
}

// endless repeats a byte for ever, and counts how many were read.
type endless struct {
	c    byte
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.c
	}
	e.read += len(p)
	return len(p), nil
}

func TestLimits(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "sparse"))
	if err != nil {
		t.Fatal(err)
	}
	err = file.Truncate(maxFileBytes + 1)
	if _, readErr := Read("sparse", file, Options{}); err != nil || !errors.Is(readErr, ErrTooLarge) {
		t.Errorf("a file past the limit: %v, %v", err, readErr)
	}
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	if err := new(File).load(&endless{c: '1'}, 1<<20); !errors.Is(err, ErrTooLarge) {
		t.Errorf("an endless stream: %v", err)
	}
	lines := &endless{c: '\n'}
	if err := (&File{maxNumbers: 5}).load(lines, maxFileBytes); !errors.Is(err, ErrTooLarge) || lines.read > sniffSize {
		t.Errorf("endless lines: %v after %d bytes", err, lines.read)
	}
	zeros := &endless{}
	if _, err := Read("zeros", zeros, Options{}); !errors.Is(err, ErrNotText) || zeros.read > sniffSize {
		t.Errorf("endless zeros: %v after %d bytes", err, zeros.read)
	}
	for _, opts := range []Options{{}, {column: "1"}} {
		for count, want := range map[int]error{5: nil, 6: ErrTooLarge} {
			f := File{text: strings.Repeat("1\n", count), opts: opts, maxNumbers: 5}
			if err := f.parse(); !errors.Is(err, want) {
				t.Errorf("%d numbers, %+v: error %v, want %v", count, opts, err, want)
			}
		}
	}
}

func TestReaderErrors(t *testing.T) {
	text := inUTF16("\ufeff12\n34", binary.LittleEndian)
	if f, err := Read("a", iotest.DataErrReader(iotest.OneByteReader(strings.NewReader(text))), Options{}); err != nil || f.Len() != 2 {
		t.Errorf("a byte at a time: %v", err)
	}
	if _, err := Read("a", iotest.TimeoutReader(strings.NewReader("1 2")), Options{}); !errors.Is(err, iotest.ErrTimeout) {
		t.Errorf("error %v, want the reader's", err)
	}
}
