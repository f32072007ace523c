package numfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var fuzzFlags = []string{
	"", "--flatten", "--column 1", "--column 2", "--column v", "--skip 1", "--comma decimal", "--comma thousands",
	"--comma list --space list --point decimal", "--comma decimal --point thousands --column 2", "--space thousands",
}

var (
	locatedMessage = regexp.MustCompile(`^a\.txt(:\d+)?: [^\n]+$`)
	onlyNumerals   = regexp.MustCompile(`^[-+.\d \t\n,;"\[\]]*$`)
)

// FuzzRead checks that no input crashes the reader, that every message says where,
// and that a list accepted without a note has lost or changed no number.
func FuzzRead(f *testing.F) {
	for i, c := range slices.Concat(plainCases, notedCases, settledCases) {
		f.Add(c.text, uint8(0))
		f.Add(c.text, uint8(i))
	}
	for i, c := range refusedCases {
		f.Add(c.text, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		args := fuzzFlags[int(choice)%len(fuzzFlags)]
		file, err := read(t, text, args)
		var got []float64
		if err == nil {
			checkIntegersAgree(t, file)
			got, err = file.Float64()
		}
		if err != nil {
			if !locatedMessage.MatchString(err.Error()) {
				t.Fatalf("message %q", err)
			}
			return
		}
		if args != "" && args != "--flatten" || len(file.Notes()) > 0 || !onlyNumerals.MatchString(text) {
			return
		}
		var want []float64
		for token := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(" \t\n,;\"[]", r) }) {
			x, err := strconv.ParseFloat(token, 64)
			if err != nil {
				t.Fatalf("accepted %q", token)
			}
			want = append(want, x)
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func checkIntegersAgree(t *testing.T, f *File) {
	const m = 998244353
	residues, modErr := Mod(f, uint32(m))
	integers, _ := f.Int64()
	for i, x := range integers {
		if modErr != nil || int64(residues[i]) != (x%m+m)%m {
			t.Fatalf("%d is among the integers, but the residues are %v, %v", x, residues, modErr)
		}
	}
}
