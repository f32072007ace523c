package numfile

import (
	"fmt"
	"strings"
)

// A layout is what the gaps of a list say about its shape and its marks.
type layout struct {
	lines     partition // of the numbers by line ends
	rows      partition // by semicolons and brackets
	unwrapped bool      // some line is not continued by a comma

	commas, spaces doubt
	runStart       int  // offset of the numbers now being joined by bare commas
	inRun          bool // there are at least two of them
	others         gap  // the marks inside lines, other than bare commas
}

// A partition counts the numbers in consecutive parts.
type partition struct {
	parts               int
	first, last, widest int // sizes
	start               int // index of the open part's first number
	odd                 int // that of the first part whose size differs from the first's, or 0
}

// closeAt ends the open part before the number with the given index.
func (p *partition) closeAt(index int) {
	p.last = index - p.start
	if p.parts == 0 {
		p.first = p.last
	} else if p.last != p.first && p.odd == 0 {
		p.odd = p.start
	}
	p.parts++
	p.widest = max(p.widest, p.last)
	p.start = index
}

// isVector reports whether there is one part, or one number in each.
func (p *partition) isVector() bool { return p.parts == 1 || p.widest == 1 }

// A doubt is whether a mark separates numbers or stands inside them.
type doubt struct {
	start, end int  // the first text that could be one number, if end > 0
	strong     bool // it is an unlikely way to write a list
	refuted    bool // elsewhere the mark can only separate
}

func (d *doubt) raise(start, end int) {
	if d.end == 0 {
		d.start, d.end = start, end
	}
}

func (d *doubt) stands() bool { return d.end > 0 && !d.refuted }

// recordGap takes in the gap before token, which is at s.pos.
func (s *listScanner) recordGap(token string) {
	count := len(s.numbers)
	if s.gap == gapComma && count > 0 {
		s.inRun = true
		if s.pos-s.runStart > longestDoubtfulRun {
			s.commas.refuted = true
		}
		return
	}
	s.endRun()
	s.runStart = s.pos
	s.others |= s.gap & gapQuote
	if count == 0 {
		return
	}
	if s.gap&(gapSemicolon|gapClose) != 0 {
		s.rows.closeAt(count)
	}
	if s.gap&gapNewline != 0 {
		s.lines.closeAt(count)
		s.unwrapped = s.unwrapped || s.gap&gapComma == 0
		return
	}
	s.others |= s.gap
	if s.gap == gapSpace && !s.spaces.refuted {
		s.recordSpace(token)
	}
}

// longestDoubtfulRun is the most bytes that are suspected of being one number with
// thousands commas.
const longestDoubtfulRun = 1024

// endRun judges the numbers that bare commas have just joined.
func (s *listScanner) endRun() {
	if s.inRun && !s.commas.refuted {
		run := s.text[s.runStart:s.lastEnd]
		fillsBrackets := s.runStart > 0 && strings.IndexByte(openers, s.text[s.runStart-1]) >= 0 &&
			strings.HasPrefix(s.text[s.lastEnd:], string(closers[strings.IndexByte(openers, s.text[s.runStart-1])]))
		if s.commas.refuted = fillsBrackets || !couldBeOneNumber(run); !s.commas.refuted {
			s.commas.raise(s.runStart, s.lastEnd)
		}
	}
	s.inRun = false
}

// recordSpace judges whether the space before token could separate thousands.
func (s *listScanner) recordSpace(token string) {
	previous := s.numbers[len(s.numbers)-1].offset()
	_, group := cutSign(s.text[previous:s.lastEnd])
	continues := s.spaces.end > 0 && len(group) == 3 && countDigits(group) == 3
	if s.pos != s.lastEnd+1 || countDigits(token) != 3 || !isLeadingGroup(group) && !continues {
		s.spaces.refuted = true
		return
	}
	if s.spaces.end == s.lastEnd {
		s.spaces.end = s.pos + len(token)
	}
	s.spaces.raise(previous, s.pos+len(token))
	s.spaces.strong = s.spaces.strong || token[0] == '0' || s.noBreak
}

// gapCanRepeat reports whether more of the gap just recorded would tell nothing
// new, so that scanRepeats may take them.
func (s *listScanner) gapCanRepeat() bool {
	if len(s.numbers) < 2 || s.opts.comma.inNumber() || s.opts.space.inNumber() || !s.opts.pointIsDecimal() {
		return false
	}
	switch s.text[s.lastEnd] {
	case '\n':
		return s.gap&^gapSpace == gapNewline && s.lines.last == 1
	case ';':
		return s.gap&^gapSpace == gapSemicolon && s.rows.last == 1
	case ',':
		return s.gap == gapComma && s.commas.refuted || s.gap == gapComma|gapSpace
	case ' ':
		return s.gap == gapSpace && s.spaces.refuted
	case '\t':
		return s.gap&^gapSpace == gapTab
	}
	return false
}

// recordRepeats takes in the gaps before the last count numbers, all equal to s.gap.
func (s *listScanner) recordRepeats(count int) {
	last := len(s.numbers) - 1
	switch {
	case s.gap&gapNewline != 0:
		s.lines.parts, s.lines.start = s.lines.parts+count, last
	case s.gap&gapSemicolon != 0:
		s.rows.parts, s.rows.start = s.rows.parts+count, last
	}
	if s.gap != gapComma {
		s.runStart = s.numbers[last].offset()
	}
}

// checkLayout reports why the numbers are not one list, or picks the chosen column.
func (s *listScanner) checkLayout() error {
	s.endRun()
	s.lines.closeAt(len(s.numbers))
	s.rows.closeAt(len(s.numbers))
	if err := s.checkCommas(); err != nil {
		return err
	}
	if err := s.checkSpaces(); err != nil {
		return err
	}
	table := s.table()
	switch {
	case s.opts.column != "":
		return s.pickColumn(table)
	case table == nil || s.opts.flatten:
		return nil
	}
	first := s.numbers[0].offset()
	if table.odd == 0 {
		return s.errorAt(first, ErrAmbiguous, "this is a table of %d rows and %d columns: %s", table.parts, table.first, s.tableAdvice())
	}
	advice := "pass " + s.opts.flag(flagFlatten) + " to read them all in order"
	if s.depth == 0 && table.odd == table.first {
		advice += "; " + s.skipAdvice(first)
	}
	odd := s.numbers[table.odd].offset()
	return s.errorAt(odd, ErrAmbiguous, "the rows differ in length, starting at %s: %s", excerpt(s.lineAt(odd)), advice)
}

// table returns the rows of the numbers, or nil if they are one list.
func (s *listScanner) table() *partition {
	switch {
	case s.depth == 0 && !s.lines.isVector() && (s.rows.parts > 1 || !s.wrappedByCommas()):
		return &s.lines
	case !s.rows.isVector() && (s.depth > 0 || s.rows.odd == 0): // "1, 2; 3" is a list
		return &s.rows
	case s.depth > 0 && s.rows.parts == 1 && s.isMatrixLiteral():
		return &s.lines
	}
	return nil
}

// wrappedByCommas tells a wrapped list from a table whose last column is empty.
func (s *listScanner) wrappedByCommas() bool {
	if s.gap&gapComma != 0 {
		return !s.unwrapped && s.lines.last < s.lines.first
	}
	return !s.unwrapped && s.lines.last <= s.lines.first
}

// isMatrixLiteral tells MATLAB's "[1 2\n3 4]" from an array that NumPy wrapped,
// which it does only when the next number would pass column 75.
func (s *listScanner) isMatrixLiteral() bool {
	const shortestWrappedLine = 48
	return s.unwrapped && !s.lines.isVector() && s.lines.odd == 0 && len(s.lineAt(s.numbers[0].offset())) < shortestWrappedLine
}

func (s *listScanner) tableAdvice() string {
	return fmt.Sprintf("pass %s N to read one column, or %s to read every number", s.opts.flag(flagColumn), s.opts.flag(flagFlatten))
}

func (s *listScanner) checkCommas() error {
	// A full table with no other separator must be separated by its commas.
	if !s.commas.stands() || s.opts.comma != roleUnset || s.opts.flatten && s.others == 0 && s.lines.odd == 0 {
		return nil
	}
	start := s.commas.start
	if s.spaces.stands() && s.spaces.start < start && start < s.spaces.end { // 1 234,5
		start = s.spaces.start
	}
	return s.doubtful(start, s.commas.end, "a decimal or thousands comma", flagComma, s.others == 0)
}

func (s *listScanner) checkSpaces() error {
	if !s.spaces.stands() || s.opts.space != roleUnset {
		return nil
	}
	onlySpaces := s.others == gapSpace && s.commas == doubt{}
	switch {
	case s.spaces.strong || !onlySpaces && s.depth == 0 || s.others&(gapComma|gapSemicolon) != 0:
	case s.depth > 0 || s.opts.flatten && s.lines.odd == 0:
		return nil
	case s.lines.parts == 1:
		s.noteAt(s.spaces.start, "read %s as %d numbers; if it is one, pass %s %s",
			excerpt(s.text[s.spaces.start:s.spaces.end]), len(s.numbers), s.opts.flag(flagSpace), roleThousands)
		return nil
	}
	return s.doubtful(s.spaces.start, s.spaces.end, "spaces between thousands", flagSpace, onlySpaces && !s.spaces.strong)
}

// doubtful reports that text[start:end] may be one number or several.
func (s *listScanner) doubtful(start, end int, cause, flagName string, couldBeTable bool) error {
	text := s.text[start:end]
	asList := fmt.Sprintf("%s %s to read separate numbers", s.opts.flag(flagName), roleList)
	advice := strings.Join(append(s.readings(text), asList), ", or ")
	if couldBeTable && s.lines.odd == 0 && s.table() != nil {
		advice = strings.Join(s.readings(text), ", or ") + "; if this is a table, " + s.tableAdvice()
	}
	return s.errorAt(start, ErrAmbiguous, "%s could be one number with %s: pass %s", excerpt(text), cause, advice)
}

// pickColumn keeps one column of a bracketed table, or of a list if table is nil.
func (s *listScanner) pickColumn(table *partition) error {
	first, width := s.numbers[0].offset(), 1
	if table == nil && s.depth > 1 { // [[1 2]] is a row
		table = &s.rows
	}
	if table != nil {
		if table.odd != 0 {
			odd := s.numbers[table.odd].offset()
			return s.errorAt(odd, ErrSyntax, "the rows differ in length, starting at %s, so they have no columns", excerpt(s.lineAt(odd)))
		}
		width = table.first
	}
	position, ok := s.opts.columnPosition()
	if !ok || position >= width {
		return s.noColumn(first, fmt.Sprintf("the brackets hold %d, without names", width))
	}
	for row := range len(s.numbers) / width {
		s.numbers[row] = s.numbers[row*width+position]
	}
	s.numbers = s.numbers[:len(s.numbers)/width]
	return nil
}
