package numfile

import "strings"

// A gap is the set of marks between two numbers.
type gap uint16

const (
	gapSpace gap = 1 << iota
	gapTab
	gapComma
	gapSemicolon
	gapNewline
	gapQuote
	gapOpen
	gapClose
	gapTabs  // two tabs, with perhaps an empty cell between them
	gapEmpty // a comma or semicolon that no value precedes
)

// A listScanner reads text in which every token must be a number, and records how
// the numbers are laid out. layout.go then decides whether they are one list.
type listScanner struct {
	*File
	pos        int
	gap        gap   // since the last number
	afterValue bool  // a comma may follow
	brackets   []int // offsets of the open ones
	quote      int   // offset of the open quote, or -1
	lastEnd    int   // offset after the last number
	depth      int   // of the brackets around the first number
	layout
}

func (f *File) readList(start int) error {
	s := listScanner{File: f, pos: start, quote: -1}
	if f.opensList(start) {
		// Skip a name, as in "x = array(", but not the quote around the list.
		s.pos += strings.IndexAny(f.text[start:], openers+`"'`)
	}
	separators := 0
	for _, separator := range []string{"\n", " ", ",", ";", "\t"} {
		separators += strings.Count(f.text[start:], separator)
	}
	f.reserve(separators + 1)
	if err := s.scan(); err != nil {
		return err
	}
	if len(f.numbers) > 0 {
		return s.checkLayout()
	}
	if s.gap&gapClose == 0 {
		return f.noNumbers()
	}
	return nil
}

func (s *listScanner) scan() error {
	for s.pos < len(s.text) {
		var err error
		switch c := s.text[s.pos]; {
		case endsToken[c] || c == '\'':
			err = s.scanMark(c)
			s.pos++
		case !isDigit(c) && isComment(s.text[s.pos:]):
			s.pos = s.lineEnd(s.pos)
		case c == 'd' && s.gap&gapClose != 0 && strings.HasPrefix(s.text[s.pos:], "dtype="):
			s.pos += len(s.tokenAt(s.pos))
		default:
			err = s.scanValue()
		}
		if err != nil {
			return err
		}
	}
	if s.quote >= 0 {
		return s.unmatched(s.quote)
	}
	if len(s.brackets) > 0 {
		return s.unmatched(s.brackets[0])
	}
	return nil
}

func (s *listScanner) scanMark(c byte) error {
	switch c {
	case '\n':
		if len(s.brackets) == 0 {
			if s.gap&gapEmpty != 0 { // empty cells may end a line, but do not continue it
				s.gap &^= gapEmpty | gapComma
			}
			s.afterValue = false
		}
		s.gap |= gapNewline
	case '\t':
		if s.gap&gapTab != 0 {
			s.gap |= gapTabs
		}
		s.gap |= gapTab
	case ',':
		s.separate(gapComma)
	case ';':
		s.separate(gapSemicolon)
	case '"', '\'':
		return s.scanQuote(c)
	case '[', '(', '{':
		const maxDepth = 64
		if len(s.brackets) == maxDepth {
			return s.errorAt(s.pos, ErrSyntax, "brackets are nested more than %d deep", maxDepth)
		}
		s.brackets = append(s.brackets, s.pos)
		s.gap |= gapOpen
		s.afterValue = false
	case ']', ')', '}':
		return s.scanCloser(c)
	default:
		s.gap |= gapSpace
	}
	return nil
}

func (s *listScanner) separate(mark gap) {
	if !s.afterValue {
		mark |= gapEmpty
	}
	s.gap |= mark
	s.afterValue = false
}

func (s *listScanner) scanQuote(c byte) error {
	s.gap |= gapQuote
	switch {
	case s.quote < 0 && !digitAt(s.text, s.pos-1):
		s.quote = s.pos
		return nil
	case s.quote < 0 || s.text[s.quote] != c:
		return s.unmatched(s.pos)
	case s.lastEnd <= s.quote && s.gap&gapClose == 0:
		return s.missingValue(s.pos)
	}
	s.quote = -1
	return nil
}

func (s *listScanner) scanCloser(c byte) error {
	last := len(s.brackets) - 1
	if last < 0 || s.text[s.brackets[last]] != openers[strings.IndexByte(closers, c)] {
		return s.unmatched(s.pos)
	}
	if open := s.brackets[last]; c == ')' && s.lastEnd == s.pos && digitAt(s.text, open+1) && s.numbers[len(s.numbers)-1].offset() == open+1 {
		return s.parenthesised(open, s.text[open:s.pos+1])
	}
	s.brackets = s.brackets[:last]
	s.gap |= gapClose
	s.afterValue = true
	return nil
}

// scanValue reads the token at s.pos, which must be a number.
func (s *listScanner) scanValue() error {
	token := s.tokenAt(s.pos)
	n, ok := s.opts.parse(token)
	if !ok {
		return s.badValue(token)
	}
	if err := s.checkGap(); err != nil {
		return err
	}
	if len(s.numbers) == s.maxNumbers {
		return s.tooManyNumbers(s.pos)
	}
	s.recordGap(token)
	s.numbers = append(s.numbers, newEntry(n, s.pos, len(token)))
	s.pos += len(token)
	if s.gapCanRepeat() {
		s.scanRepeats()
	}
	s.gap, s.afterValue, s.lastEnd = 0, true, s.pos
	return nil
}

// scanRepeats is the fast path, where most of a large file is read. It takes plain
// numbers for as long as the last gap repeats, give or take padding.
func (s *listScanner) scanRepeats() {
	text, pos, numbers := s.text, s.pos, s.numbers
	separator := text[s.lastEnd]
	limit := min(cap(numbers), s.maxNumbers)
	for len(numbers) < limit && pos+1 < len(text) && text[pos] == separator {
		start := pos + 1
		for text[start] == ' ' && start+1 < len(text) {
			start++
		}
		if separator == ',' && (start == pos+1) != (s.gap == gapComma) {
			break // "1,2" and "1, 2" are different evidence
		}
		n, end := scanNumber(text, start)
		if end == start || end < len(text) && !endsToken[text[end]] {
			break
		}
		numbers = append(numbers, newEntry(n, start, end-start))
		pos = end
	}
	count := len(numbers) - len(s.numbers)
	s.pos, s.numbers = pos, numbers
	s.recordRepeats(count)
}

// checkGap reports what may not stand before the number at s.pos.
func (s *listScanner) checkGap() error {
	if s.gap&gapEmpty != 0 {
		return s.missingValue(s.pos)
	}
	if len(s.numbers) == 0 {
		s.depth = len(s.brackets)
		return nil
	}
	switch {
	case len(s.brackets) != s.depth && s.text[s.pos-1] == '(':
		return s.parenthesised(s.pos, "("+s.tokenAt(s.pos)+")")
	case len(s.brackets) != s.depth:
		return s.errorAt(s.pos, ErrSyntax, "%s is not in the same brackets as the numbers before it; remove any indices such as [1], and keep one list to a file",
			excerpt(s.tokenAt(s.pos)))
	case s.gap&^gapQuote == 0:
		return s.errorAt(s.pos, ErrSyntax, "nothing separates the numbers in %s", excerpt(s.lineAt(s.pos)))
	case s.gap&(gapTabs|gapNewline|gapComma|gapSemicolon) == gapTabs && !s.opts.flatten:
		return s.errorAt(s.pos, ErrAmbiguous, "two tabs before %s could hide an empty cell; fill it, or pass %s if they only align the numbers",
			excerpt(s.tokenAt(s.pos)), s.opts.flag(flagFlatten))
	}
	return nil
}

func (s *listScanner) badValue(token string) error {
	if len(s.brackets) > 0 {
		return s.badToken(s.pos, token)
	}
	var advice []string
	if surveyLine(s.lineAt(s.pos)).numbers > 0 || s.lines.widest > 1 {
		advice = append(advice, "if this is a table, choose a column with "+s.opts.flag(flagColumn)+" N")
	}
	if len(s.numbers) == 0 || s.numbers[0].offset() >= s.lineStart(s.pos) {
		advice = append(advice, s.skipAdvice(s.pos))
	}
	return s.badToken(s.pos, token, advice...)
}

func (f *File) unmatched(offset int) error {
	return f.errorAt(offset, ErrSyntax, "the %c in %s is unmatched; is the file cut short?", f.text[offset], excerpt(f.lineAt(offset)))
}

func (f *File) missingValue(offset int) error {
	return f.errorAt(offset, ErrSyntax, "a value is missing in %s; fill the empty cell, or choose a full column with %s N",
		excerpt(f.lineAt(offset)), f.opts.flag(flagColumn))
}

func (f *File) parenthesised(offset int, token string) error {
	return f.errorAt(offset, ErrSyntax, "%s could be an accountant's negative number; write it with a minus sign, or without the parentheses", excerpt(token))
}
