package numfile

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// wrappedScalar matches a number as NumPy 2, PyTorch or package decimal prints it in a list.
var wrappedScalar = regexp.MustCompile(`\b(?:(?:np|numpy)\.(?:u?int|float|u?long)\w*|tensor|Decimal)\('?([-+.\w]+)'?(?:, dtype=[\w.]+)?\)`)

// unwrapScalars leaves a space before each number, so that none joins the last.
func unwrapScalars(text string) string {
	if !strings.Contains(text, "(") {
		return text
	}
	return wrappedScalar.ReplaceAllString(text, " $1")
}

// hasUnnamedColumns reports whether a CSV file starts with the 0,1,2 that pandas
// writes above columns that have no names.
func (f *File) hasUnnamedColumns() bool {
	if !strings.EqualFold(filepath.Ext(f.name), ".csv") && !strings.EqualFold(filepath.Ext(f.name), ".tsv") {
		return false
	}
	columns := 0
	for name := range strings.FieldsFuncSeq(f.lineAt(0), func(c rune) bool { return strings.ContainsRune(",;\t\"", c) }) {
		if name != strconv.Itoa(columns) {
			return false
		}
		columns++
	}
	return columns > 0 && f.numbers[len(f.numbers)-1].offset() > f.lineEnd(0)
}

// indexedTable matches a header whose first cell is empty, and the row below it.
var indexedTable = regexp.MustCompile(`^(?:"")?([,;\t])(.+)\n([^,;\t\n]+[,;\t].*)`)

// explainIndex returns err, unless its cause is the index column that pandas and R write.
func (f *File) explainIndex(err error) error {
	match := indexedTable.FindStringSubmatch(f.text[:f.lineEnd(f.nextLine(0))])
	if match == nil || f.opts.column != "" || f.opts.flatten {
		return err
	}
	separator, names, row := match[1], match[2], match[3]
	flags := f.opts.flag(flagColumn) + " 2"
	if !surveyLine(names).onlyWords() {
		flags += " " + f.opts.flag(flagSkip) + " 1"
	}
	if separator != "," && strings.Contains(row, ",") {
		flags += fmt.Sprintf(" %s %s", f.opts.flag(flagComma), roleDecimal)
	}
	return f.errorAt(0, ErrAmbiguous, "%s is a header, and column 1 is an index, as pandas and R save a table; pass %s to read the column after it%s",
		excerpt(f.lineAt(0)), flags, f.opts.forBoth(flags))
}
