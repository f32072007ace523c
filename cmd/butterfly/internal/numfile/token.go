package numfile

import (
	"regexp"
	"strings"
)

const (
	openers = "[({"
	closers = "])}"
)

// endsToken holds the bytes that end a number or a word.
var endsToken = func() (table [256]bool) {
	for _, c := range " \t\n\v\f,;\"" + openers + closers {
		table[c] = true
	}
	return table
}()

// tokenAt returns the number or word at offset, with any marks that the options
// make part of a number. It is empty only at the end of the text.
func (f *File) tokenAt(offset int) string {
	s := f.text[offset:]
	if s == "" {
		return ""
	}
	end := 1
	for end < len(s) && f.opts.continuesToken(s, end) {
		end++
	}
	return s[:end]
}

// continuesToken reports whether s[i] belongs to the token that s starts with.
func (o *Options) continuesToken(s string, i int) bool {
	betweenDigits := digitAt(s, i-1) && digitAt(s, i+1)
	switch s[i] {
	case ',':
		return betweenDigits && o.comma.inNumber()
	case ' ':
		return betweenDigits && o.space == roleThousands && countDigits(s[i+1:]) == 3
	case '\'':
		return i+1 < len(s) && !endsToken[s[i+1]]
	case '#': // 1.#INF is no 1 with a comment
		return i+1 < len(s) && s[i+1] != ' ' && s[i+1] != '\n'
	}
	return !endsToken[s[i]]
}

// spreadsheetError matches what a failed formula leaves in a cell, such as
// #DIV/0!. Taking that for a comment would drop a value.
var spreadsheetError = regexp.MustCompile(`^#(N/[ABD]|NV|Н/Д|[¡¿]?[\p{Lu}/0]+[!?])([\s,;"]|$)`)

// isComment reports whether s starts with a comment or a Markdown code fence.
func isComment(s string) bool {
	return strings.HasPrefix(s, "#") && !spreadsheetError.MatchString(s) ||
		strings.HasPrefix(s, "//") || strings.HasPrefix(s, "```")
}

// badToken explains why the token at offset is no number.
func (f *File) badToken(offset int, token string, advice ...string) error {
	if isElision(token) {
		return f.errorAt(offset, ErrSyntax, "%s stands for values that were left out in printing; save them all, for example with numpy.savetxt", excerpt(token))
	}
	if readings := f.readings(token); len(readings) > 0 {
		return f.errorAt(offset, ErrAmbiguous, "%s can be read only with a flag: pass %s", excerpt(token), strings.Join(readings, ", or "))
	}
	problem := excerpt(token) + " is not a number"
	if isMissing(token) {
		problem = "a value is missing where " + excerpt(token) + " stands; write a number there, or remove its row"
		if offset > f.lineEnd(0) && token != "-" { // the first line may be a title, and a dash may stand for no unit
			advice = nil
		}
	} else if unsigned, ok := strings.CutSuffix(token, "-"); ok && isNumber(unsigned) {
		problem += "; write the minus sign first"
	}
	return f.errorAt(offset, ErrSyntax, "%s", strings.Join(append([]string{problem}, advice...), "; "))
}

func isElision(token string) bool { return token == ".." || token == "..." }

func isNumber(token string) bool {
	_, ok := new(Options).parse(token)
	return ok
}
