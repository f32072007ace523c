package numfile

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxHeaderLines bounds the search for the first numbers.
const maxHeaderLines = 100

// skipRequestedLines returns the offset after the lines that the skip flag names.
func (f *File) skipRequestedLines() int {
	offset := 0
	for i := 0; i < f.opts.skip && offset < len(f.text); i++ {
		offset = f.nextLine(offset)
	}
	if offset > 0 {
		f.noteAt(0, "skipped to line %d as asked, starting with %s", f.lineNumber(offset), excerpt(f.lineAt(0)))
	}
	return offset
}

// contentLines yields the offset and text of each line from start on that holds more
// than separators or a comment.
func (f *File) contentLines(start int) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for offset := start; offset < len(f.text); offset = f.nextLine(offset) {
			if line := f.text[offset:f.lineEnd(offset)]; !isBlank(line) && !yield(offset, line) {
				return
			}
		}
	}
}

func isBlank(line string) bool {
	return strings.TrimLeft(line, " \t\v\f,;") == "" || isComment(strings.TrimLeft(line, " \t"))
}

// findBody returns the offset at which a list's numbers start, and those of the
// header lines above. A line that may be damaged data starts the body, so that it
// is reported rather than skipped.
func (f *File) findBody(start int) (body int, header []int) {
	body = len(f.text)
	for offset, line := range f.contentLines(start) {
		if s := surveyLine(line); s.words == 0 && s.numbers > 0 || f.opensList(offset) || len(header) == maxHeaderLines {
			body = offset
			break
		}
		header = append(header, offset)
	}
	for i, offset := range header {
		line := surveyLine(f.lineAt(offset))
		if line.onlyWords() {
			continue
		}
		next := f.lineAt(f.nextLine(offset))
		setApart := isBlank(next) && line.words > 0 || surveyLine(next).onlyWords()
		isTitle := line.numbers <= line.words && setApart || line.readsAsTitle() && (i == 0 || i < len(header)-1)
		if !isTitle || body == len(f.text) || len(header) == maxHeaderLines {
			return offset, header[:i]
		}
	}
	return body, header
}

// listOpening matches the start of a bracketed list, such as "x = np.array([".
// Its group is the first token.
var listOpening = regexp.MustCompile(`^[ \t"']*(?:[\pL_][\pL\w.]*[ \t]*(?:=|:=|<-|:)[ \t]*)?(?:[\pL_][\w.]*\(|[\[({])[\[({\s"']*([^\s,;"'\])}]*)`)

// opensList reports whether the line at offset starts a bracketed list of numbers.
func (f *File) opensList(offset int) bool {
	match := listOpening.FindStringSubmatch(f.text[offset:min(len(f.text), offset+sniffSize)])
	return match != nil && (isComment(match[1]) || !isWord(match[1]))
}

// A survey counts the kinds of token on a line.
type survey struct {
	words, numbers int
	suspects       int    // tokens that may be mistyped or missing numbers
	firstWord      string // if it starts the line
}

func (s survey) onlyWords() bool { return s.words > 0 && s.numbers+s.suspects == 0 }

// readsAsTitle tells "Signal 1" from "x 2 3" and "about 3", which may be damaged data.
func (s survey) readsAsTitle() bool {
	initial, _ := utf8.DecodeRuneInString(s.firstWord)
	return len(s.firstWord) >= 3 && (s.numbers < s.words || s.numbers == s.words && !unicode.IsLower(initial))
}

func surveyLine(line string) survey {
	const mostWords, mostNumbers = 1 << 14, 64 // of any header
	var s survey
	for token := range strings.FieldsFuncSeq(line, func(r rune) bool { return r < utf8.RuneSelf && endsToken[r] }) {
		token = strings.Trim(token, "'")
		switch {
		case isComment(token) && s != survey{}:
			return s
		case s.words == mostWords, s.numbers+s.suspects == mostNumbers:
			s.suspects++
			return s
		case isNumber(token):
			s.numbers++
		case isWord(token):
			if s == (survey{}) {
				s.firstWord = token
			}
			s.words++
		default:
			s.suspects++
		}
	}
	return s
}

var (
	missingValues = []string{"", "-", "--", "?", ".", "..", "...", "na", "n/a", "n.a.", "<na>", "null", "none", "nil", "missing"}
	// mistypedNumber matches a letter in place of the first digit, but not a name like x1.
	mistypedNumber = regexp.MustCompile(`^([Ool]|[OolI]+[\d.][\dOolI.]*|\pL\d*\.\d+|\pL\d\d+)$`)
)

// isMissing reports whether token is what people and spreadsheets write for no value.
func isMissing(token string) bool {
	return slices.Contains(missingValues, strings.ToLower(token)) || spreadsheetError.MatchString(token)
}

// isWord reports whether token is text, rather than a number that may be
// mistyped, missing or in a currency.
func isWord(token string) bool {
	if isNumber(token) || isMissing(token) || mistypedNumber.MatchString(token) || strings.EqualFold(token, "true") || strings.EqualFold(token, "false") {
		return false
	}
	first, _ := utf8.DecodeRuneInString(token)
	return unicode.IsLetter(first) || !strings.ContainsFunc(token, unicode.IsDigit)
}

func (f *File) noteSkipped(header []int) {
	const shown = 4
	for i, offset := range header {
		if i == shown-1 && len(header) > shown {
			f.noteAt(offset, "skipped %d more header lines", len(header)-shown)
		} else if i < shown || i == len(header)-1 {
			f.noteAt(offset, "skipped the header %s", excerpt(f.lineAt(offset)))
		}
	}
}

// skipAdvice says how to skip the line at offset and all above it.
func (f *File) skipAdvice(offset int) string {
	return fmt.Sprintf("if line %[1]d is a title or header, pass %[2]s %[1]d", f.lineNumber(offset), f.opts.flag(flagSkip))
}

// noteNumericTitle points out a first integer that may be a title or a count.
// It stays data, since the file is a well-formed list.
func (f *File) noteNumericTitle() {
	const tooFewToTell = 4
	if f.opts.skipGiven || len(f.numbers) < 2 {
		return
	}
	if first := f.numbers[0].offset(); first < f.lineEnd(0) && f.hasUnnamedColumns() || f.lineAt(first) == "0" && f.restHasFixedDecimals() {
		f.noteAt(first, "read %s as data, though pandas writes it above unnamed columns; %s%s",
			excerpt(f.lineAt(first)), f.skipAdvice(first), f.opts.forBoth(fmt.Sprint(f.opts.flag(flagSkip), " ", f.lineNumber(first))))
		return
	}
	first := f.numbers[0].offset()
	value, isInteger := f.numbers[0].small()
	if !isInteger || len(f.numbers) < 3 || f.lineAt(first) != f.tokenAt(first) {
		return
	}
	blankBelow := func(e entry) bool { return f.lineAt(f.nextLine(e.offset())) == "" }
	switch rest := len(f.numbers) - 1; {
	case value == int64(rest) && rest > tooFewToTell:
		f.noteAt(first, "read %s as data, though it counts the numbers below; %s", f.tokenAt(first), f.skipAdvice(first))
	case len(f.notes) == 0 && blankBelow(f.numbers[0]) && !blankBelow(f.numbers[1]):
		f.noteAt(first, "read %s as data, though it stands apart; %s", f.tokenAt(first), f.skipAdvice(first))
	}
}

// restHasFixedDecimals reports whether the numbers after the first are in a format
// that would have written 0 as 0.0.
func (f *File) restHasFixedDecimals() bool {
	padded := false
	for _, e := range f.numbers[1:] {
		if !e.isDecimal() {
			return false
		}
		padded = padded || strings.HasSuffix(f.textOf(e), ".0")
	}
	return padded
}
