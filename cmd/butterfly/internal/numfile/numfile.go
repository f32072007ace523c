// Package numfile reads a list of numbers from text, as people save it.
//
// It never guesses silently. Text that could be read two ways is an error that
// names the flag that settles it, and a skipped title leaves a note.
// docs/input.md lists the forms.
package numfile

import (
	"errors"
	"fmt"
	"io"
	"math/bits"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/butterfly/butterfly/internal/scratch"
)

// The most that one file may hold: 1 GiB, and 2^26 numbers or lines, or a quarter
// of each where int has 32 bits.
const (
	maxFileBytes = 1 << (26 + bits.UintSize/16)
	MaxNumbers   = maxFileBytes / 16
)

// Errors that this package wraps. Their text starts with the file and the line.
var (
	ErrNotText    = errors.New("not a text file")
	ErrTooLarge   = errors.New("input too large")
	ErrNoNumbers  = errors.New("no numbers")
	ErrSyntax     = errors.New("bad input")
	ErrAmbiguous  = errors.New("ambiguous input")
	ErrNoColumn   = errors.New("no such column")
	ErrNotInteger = errors.New("not an integer")
	ErrRange      = errors.New("number out of range")
)

// File holds the numbers of one input exactly as written, until [File.Int64],
// [File.BigInts], [File.Float64] or [Mod] converts them.
type File struct {
	name       string
	text       string // UTF-8, with "\n" line ends; offsets point into it
	opts       Options
	noBreak    bool // the text had no-break spaces, which are now plain ones
	rounded    bool // a note says that a long integer became a float
	maxNumbers int
	numbers    []entry
	notes      []string
}

// Read reads r to its end, in time linear in its length. The name is for messages.
// An r with a Stat method, such as an [os.File], is refused unread if it is too
// large. Input without numbers is an error, except for empty brackets.
func Read(name string, r io.Reader, opts Options) (*File, error) {
	f := &File{name: name, opts: opts, maxNumbers: MaxNumbers}
	if err := f.load(r, maxFileBytes); err != nil {
		return nil, err
	}
	if err := f.parse(); err != nil {
		return nil, err
	}
	return f, nil
}

// Len returns the count of numbers.
func (f *File) Len() int { return len(f.numbers) }

// Notes returns what the user should be told, such as a skipped header, one line each.
func (f *File) Notes() []string { return f.notes }

func (f *File) parse() error {
	start := f.skipRequestedLines()
	body, header := f.findBody(start)
	var err error
	if f.opts.column == "" || f.opensList(body) {
		f.noteSkipped(header)
		err = f.readList(body)
	} else {
		err = f.readColumn(start)
	}
	if err != nil {
		return f.explainIndex(err)
	}
	f.noteNumericTitle()
	return f.checkPoints()
}

// reserve makes room for at most n numbers.
func (f *File) reserve(n int) {
	f.numbers = scratch.Fresh[entry](min(n, len(f.text)/2+1, f.maxNumbers))[:0]
}

func (f *File) tooManyNumbers(offset int) error {
	return f.errorAt(offset, ErrTooLarge, "the limit is %d numbers a file", f.maxNumbers)
}

func (f *File) noNumbers() error {
	return fmt.Errorf("%s: %w in it; an empty list is written []", f.name, ErrNoNumbers)
}

func (f *File) errorAt(offset int, kind error, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w: %s", f.name, f.lineNumber(offset), kind, fmt.Sprintf(format, args...))
}

func (f *File) noteAt(offset int, format string, args ...any) {
	f.notes = append(f.notes, fmt.Sprintf("%s:%d: %s", f.name, f.lineNumber(offset), fmt.Sprintf(format, args...)))
}

func (f *File) lineNumber(offset int) int { return 1 + strings.Count(f.text[:offset], "\n") }

// lineEnd returns the offset of the first line end from offset on, or of the text's end.
func (f *File) lineEnd(offset int) int {
	if n := strings.IndexByte(f.text[offset:], '\n'); n >= 0 {
		return offset + n
	}
	return len(f.text)
}

func (f *File) nextLine(offset int) int { return min(f.lineEnd(offset)+1, len(f.text)) }

func (f *File) lineStart(offset int) int { return strings.LastIndexByte(f.text[:offset], '\n') + 1 }

// lineAt returns the line that holds offset, without surrounding space.
func (f *File) lineAt(offset int) string {
	return strings.TrimSpace(f.text[f.lineStart(offset):f.lineEnd(offset)])
}

// excerpt quotes the start of s, safely for a terminal.
func excerpt(s string) string {
	const most = 48
	if len(s) <= most {
		return strconv.Quote(s)
	}
	end := most
	for end > most-utf8.UTFMax && !utf8.RuneStart(s[end]) {
		end--
	}
	return strconv.Quote(s[:end]) + "..."
}
