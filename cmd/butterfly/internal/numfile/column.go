package numfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A cell is one field of a table, without its quotes and surrounding space.
type cell struct {
	offset int
	text   string
}

// A row is the cells of one line, or of several if a quoted cell has line ends.
type row struct {
	offset, next int
	cells        []cell
}

// filled returns the count of cells, less the empty ones at the end.
func (r row) filled() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1].text == "" {
		n--
	}
	return n
}

func (r row) linesUpWith(other row) bool {
	return len(r.cells) == len(other.cells) || r.filled() == other.filled()
}

// A tableScanner reads one column of a table whose other cells may hold anything.
type tableScanner struct {
	*File
	separator byte // ' ' stands for any run of spaces and tabs
	position  int  // of the column, from 0
}

func (f *File) readColumn(start int) error {
	t := tableScanner{File: f}
	last := t.chooseSeparator(start)
	if last.cells == nil {
		return f.noNumbers()
	}
	first, err := t.skipHeader(start, last)
	if err != nil {
		return err
	}
	f.reserve(strings.Count(f.text[first.offset:], "\n") + 1)
	var r row
	for offset := first.offset; offset < len(f.text); offset = r.next {
		if r = t.rowAt(offset, r.cells); r.filled() == 0 {
			continue
		}
		if offset >= last.offset && offset > first.offset && isFooter(r) {
			f.noteAt(offset, "skipped the footer %s", excerpt(f.lineAt(offset)))
			continue
		}
		if err := t.readCell(r, first); err != nil {
			return err
		}
	}
	return nil
}

func (t *tableScanner) readCell(r, first row) error {
	if isElision(r.cells[0].text) {
		return t.badToken(r.offset, r.cells[0].text)
	}
	if !r.linesUpWith(first) {
		return t.errorAt(r.offset, ErrSyntax, "%s has %d cells, but line %d has %d; quote any cell that holds the separator; %s",
			excerpt(t.lineAt(r.offset)), len(r.cells), t.lineNumber(first.offset), len(first.cells), t.skipAdvice(first.offset))
	}
	var c cell
	if t.position < len(r.cells) {
		c = r.cells[t.position]
	}
	n, ok := t.opts.parse(c.text)
	switch {
	case ok && len(t.numbers) < t.maxNumbers:
		t.numbers = append(t.numbers, newEntry(n, c.offset, len(c.text)))
		return nil
	case ok:
		return t.tooManyNumbers(c.offset)
	case c.text == "":
		return t.missingValue(r.offset)
	case c.text[0] == '(' && couldBeOneNumber(strings.Trim(c.text, "()")):
		return t.parenthesised(c.offset, c.text)
	case r.offset == first.offset:
		return t.badToken(c.offset, c.text, t.skipAdvice(r.offset))
	}
	return t.badToken(c.offset, c.text)
}

// isFooter reports whether a last row sums up the table, or describes a pandas series.
func isFooter(r row) bool {
	return slices.ContainsFunc(r.cells, func(c cell) bool {
		label := strings.ToLower(strings.TrimSuffix(c.text, ":"))
		return slices.Contains([]string{"total", "totals", "grand total", "sum", "dtype"}, label)
	})
}

// chooseSeparator picks the separator that splits most of the last lines, which
// are the least likely to be titles. It returns the last row.
func (t *tableScanner) chooseSeparator(start int) (last row) {
	const sampleSize = 20
	var sample []int
	for end := len(t.text); end > start && len(sample) < sampleSize; {
		offset := t.lineStart(end)
		if !isBlank(t.text[offset:end]) {
			sample = append(sample, offset)
		}
		end = offset - 1
	}
	best, most := byte(' '), 0
	for _, t.separator = range []byte("\t;,|") {
		split := 0
		for _, offset := range sample {
			if len(t.rowAt(offset, nil).cells) > 1 && (t.separator != ',' || !hasSpacedCommaNumbers(t.lineAt(offset))) {
				split++
			} else if surveyLine(t.lineAt(offset)).numbers > 0 {
				split--
			}
		}
		if split > most {
			best, most = t.separator, split
		}
	}
	if t.separator = best; len(sample) == 0 {
		return row{}
	}
	return t.rowAt(sample[0], nil)
}

// hasSpacedCommaNumbers reports whether line is like "1,5 2,5", where it is the
// spaces that separate.
func hasSpacedCommaNumbers(line string) bool {
	count := 0
	for field := range strings.FieldsSeq(line) {
		if count++; !couldBeOneNumber(field) {
			return false
		}
	}
	return count > 1
}

// rowAt splits the line at offset, reusing cells. A comment has none.
func (t *tableScanner) rowAt(offset int, cells []cell) row {
	const maxCells = 1 << 20 // the rest of a longer row is ignored
	r := row{offset: offset, cells: cells[:0]}
	pos := t.skipPadding(offset)
	for done := isComment(t.text[pos:]); !done; {
		var c cell
		c, pos = t.cellAt(pos)
		r.cells = append(r.cells, c)
		done = pos == len(t.text) || t.text[pos] == '\n' || t.text[pos] == '#' || len(r.cells) == maxCells
		if !done {
			pos = t.skipPadding(pos + 1)
		}
	}
	if t.separator == ' ' {
		r.cells = r.cells[:r.filled()]
	}
	r.next = t.nextLine(pos)
	return r
}

func (t *tableScanner) skipPadding(pos int) int {
	for pos < len(t.text) && (t.text[pos] == ' ' || t.text[pos] == '\t' && t.separator != '\t') {
		pos++
	}
	return pos
}

// cellAt returns the cell at start, and the offset of the separator, comment or
// line end after it.
func (t *tableScanner) cellAt(start int) (c cell, end int) {
	s := t.text[start:]
	if strings.HasPrefix(s, `"`) {
		end = closingQuote(s)
	}
	for end < len(s) && !t.endsCell(s, end) {
		end++
	}
	c = cell{start, strings.TrimRight(s[:end], " \t")}
	if n := len(c.text); n >= 2 && (s[0] == '"' || s[0] == '\'') && s[n-1] == s[0] {
		inner := strings.TrimLeft(s[1:n-1], " ")
		c = cell{start + n - 1 - len(inner), strings.TrimRight(inner, " ")}
	}
	return c, start + end
}

// closingQuote returns the index of the quote that closes the cell s starts with,
// or 0 if the opening one is a stray.
func closingQuote(s string) int {
	for i := 1; i < len(s); i++ {
		switch {
		case s[i] != '"':
		case i+1 < len(s) && s[i+1] == '"':
			i++
		case i+1 == len(s) || endsToken[s[i+1]] || s[i+1] == '|':
			return i
		default:
			return 0
		}
	}
	return 0
}

// endsCell reports whether s[i] ends the cell that s starts with.
func (t *tableScanner) endsCell(s string, i int) bool {
	switch s[i] {
	case '\n':
		return true
	case '\t':
		return t.separator == '\t' || t.separator == ' '
	case '#': // a comment follows a number, whereas "item #3" is a name
		return t.separator == ' ' && i == 0 && isComment(s) || i > 0 && s[i-1] == ' ' && digitAt(s, len(strings.TrimRight(s[:i], " "))-1) && isComment(s[i:])
	case t.separator:
		return t.separator == '|' || !t.opts.continuesToken(s, i)
	}
	return false
}

// skipHeader finds the chosen column and returns the first row of data.
func (t *tableScanner) skipHeader(start int, last row) (first row, err error) {
	var names row
	var header []int
	var byPosition bool
	if t.position, byPosition = t.opts.columnPosition(); !byPosition {
		if names, err = t.findName(start); errors.Is(err, ErrNoColumn) && start > 0 {
			names, err = t.findName(0) // the names may be skipped with a row of units below them
		}
		if err != nil {
			return first, err
		}
		for offset := range t.contentLines(start) {
			if offset >= names.next {
				break
			}
			header = append(header, offset)
		}
		start = max(start, names.next)
	}
	for offset := range t.contentLines(start) {
		r := t.rowAt(offset, nil)
		if r.filled() == 0 {
			continue
		}
		if len(header) >= maxHeaderLines || !t.isHeader(r, last, len(header) > 0) {
			t.noteSkipped(header)
			return r, t.checkFirstRow(r, names)
		}
		header = append(header, offset)
	}
	return first, t.noNumbers()
}

// findName returns the first row that names the chosen column, and sets its position.
func (t *tableScanner) findName(start int) (row, error) {
	isName := func(c cell) bool { return strings.EqualFold(c.text, t.opts.column) }
	for offset, i := start, 0; offset < len(t.text) && i < maxHeaderLines; offset, i = t.nextLine(offset), i+1 {
		// numpy.savetxt writes the names in a comment.
		r := t.rowAt(len(t.text)-len(strings.TrimPrefix(t.text[offset:], "#")), nil)
		if t.position = slices.IndexFunc(r.cells, isName); t.position < 0 {
			continue
		}
		if slices.ContainsFunc(r.cells[t.position+1:], isName) {
			return r, t.errorAt(offset, ErrAmbiguous, "two columns are named %s; choose one by position with %s N", excerpt(t.opts.column), t.opts.flag(flagColumn))
		}
		if t.separator != ' ' && len(r.cells) == 1 {
			continue // a title
		}
		return r, nil
	}
	return row{}, t.noColumn(start, "no header names it; the file starts with "+excerpt(t.lineAt(start)))
}

func (t *tableScanner) isHeader(r, last row, belowHeader bool) bool {
	line := surveyLine(t.text[r.offset:r.next])
	switch {
	case len(r.cells) != len(last.cells):
		return line.onlyWords() || !belowHeader && line.readsAsTitle() && !t.hasNumber(r, t.position)
	case t.position < len(r.cells) && r.cells[t.position].text == "":
		return line.onlyWords() && !belowHeader
	}
	return line.onlyWords()
}

func (t *tableScanner) hasNumber(r row, position int) bool {
	return position < len(r.cells) && couldBeOneNumber(r.cells[position].text)
}

// checkFirstRow refuses a first row that lacks the column or may be a header.
func (t *tableScanner) checkFirstRow(first, names row) error {
	if names.cells != nil {
		if !first.linesUpWith(names) {
			return t.errorAt(first.offset, ErrAmbiguous, "%s has %d cells under %d names; quote any cell that holds the separator, or choose the column by position with %s N",
				excerpt(t.lineAt(first.offset)), len(first.cells), len(names.cells), t.opts.flag(flagColumn))
		}
		return nil
	}
	if t.position >= len(first.cells) {
		return t.noColumn(first.offset, fmt.Sprintf("%s has only %d; %s", excerpt(t.lineAt(first.offset)), len(first.cells), t.skipAdvice(first.offset)))
	}
	if t.opts.skipGiven || !t.hasNumber(first, t.position) {
		return nil
	}
	second := t.rowAt(first.next, nil)
	for i := range first.cells {
		if !t.hasNumber(first, i) && t.hasNumber(second, i) { // as in the ",0" that pandas writes
			return t.errorAt(first.offset, ErrAmbiguous, "%s could be a header whose names are numbers; %s, and if it is data, %s %d",
				excerpt(t.lineAt(first.offset)), t.skipAdvice(first.offset), t.opts.flag(flagSkip), t.lineNumber(first.offset)-1)
		}
	}
	return nil
}

func (f *File) noColumn(offset int, reason string) error {
	return f.errorAt(offset, ErrNoColumn, "asked for column %s, but %s (--%[3]s applies to both files, --%[3]s-a and --%[3]s-b to one)",
		excerpt(f.opts.column), reason, flagColumn)
}
