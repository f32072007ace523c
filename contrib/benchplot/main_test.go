package main

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// The first release of the command wrote released.json. The other two are made up.
const released, small, large = "testdata/released.json", "testdata/small.json", "testdata/large.json"

func Example() {
	if err := benchplot([]string{small, large}, os.Stdout); err != nil {
		fmt.Println(err)
	}
	// Output:
	// [1] Small CPU, neon
	// [2] Large CPU, avx512
	//
	//              workload     n  [1] butterflies/s  [2]/[1]
	//                 ntt32  2^10                2 G    4.00x
	//                 ntt32  2^14                1 G    9.00x
	//                 ntt32  2^18                  -      5 G
	//                   fft  2^10              500 M        -
	//                 later  2^12                  -     30 M
	//   mean of 2 in common                   1.41 G    6.00x
	//     score 1, one core                      1 G    3.00x
	//    score 1, all cores                      4 G   12.00x
}

func read(t *testing.T, file string) string {
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func saved(t *testing.T, contents string) string {
	file := filepath.Join(t.TempDir(), "saved.json")
	if err := os.WriteFile(file, []byte(contents), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

// drawn returns the picture and the table.
func drawn(t *testing.T, extension string, args ...string) (picture, table string) {
	var out strings.Builder
	file := filepath.Join(t.TempDir(), "picture"+extension)
	if err := benchplot(append(args, "-o", file), &out); err != nil {
		t.Fatal(err)
	}
	return read(t, file), out.String()
}

// texts returns those of a well-formed SVG.
func texts(t *testing.T, svg string) (all []string) {
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return all
		} else if err != nil {
			t.Fatal(err)
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "text" {
			var text string
			if err := decoder.DecodeElement(&text, &start); err != nil {
				t.Fatal(err)
			}
			all = append(all, text)
		}
	}
}

func TestPictureHasEachLineWorkloadAndCache(t *testing.T) {
	for _, c := range []struct{ args, want, unwanted []string }{
		{[]string{small}, []string{"Small CPU, purego", "Small CPU, neon", "ntt32", "fft", "L1", "2^10"}, []string{"L3", "later"}},
		{[]string{small, large}, []string{"Small CPU, neon", "Large CPU, avx512", "ntt32", "fft", "later", "L2"}, []string{"Small CPU, purego"}},
		{[]string{small, "-backend", "purego", large}, []string{"Small CPU, purego", "Large CPU, purego"}, []string{"Small CPU, neon", "later"}},
		{[]string{"--backend=all", small, large}, []string{"Small CPU, purego", "Small CPU, neon", "Large CPU, avx512"}, nil},
		{[]string{small, "./" + small}, []string{"Small CPU, neon (" + small + ")", "Small CPU, neon (./" + small + ")"}, nil},
		{[]string{released, large}, []string{"ntt32", "product", "later"}, nil},
	} {
		svg, _ := drawn(t, ".svg", c.args...)
		got := texts(t, svg)
		for _, text := range slices.Concat(c.want, c.unwanted) {
			if slices.Contains(got, text) != slices.Contains(c.want, text) {
				t.Errorf("%v is wrong about %q in %q", c.args, text, got)
			}
		}
	}
}

func TestPNGHasInk(t *testing.T) {
	picture, _ := drawn(t, ".PNG", small, large)
	image, err := png.Decode(strings.NewReader(picture))
	if err != nil {
		t.Fatal(err)
	}
	pixels := map[string]int{}
	for y := image.Bounds().Dy() / 4; y < image.Bounds().Dy()/2; y++ { // below the legend
		for x := range image.Bounds().Dx() {
			pixels[fmt.Sprint(image.At(x, y))]++
		}
	}
	if pixels[fmt.Sprint(palette[0])] == 0 {
		t.Error("the first line is missing")
	}
}

func TestCurveHasTheSweepAndMarksFollowTheData(t *testing.T) {
	runs, err := readRuns(large)
	if err != nil {
		t.Fatal(err)
	}
	l := line{run: runs[0], backend: "avx512"}
	var got []string
	for _, x := range l.curve("ntt32") {
		got = append(got, fmt.Sprint(formatSize(x.Size), " ", formatRate(x.Rate)))
	}
	if want := "2^10 8 G, 2^12 7 G, 2^14 9 G, 2^18 5 G"; strings.Join(got, ", ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
	var marks cacheMarks
	if marks.add(0, l, l.curve("ntt32")[0]); marks[0].levels != [3]float64{13, 18, math.Inf(-1)} {
		t.Errorf("got the marks %v", marks)
	}
}

func TestNamesStayText(t *testing.T) {
	const brand = `</text><script>&amp; "$x_1$" 龍`
	svg, table := drawn(t, ".svg", saved(t, strings.Replace(read(t, small), "Small CPU", strings.ReplaceAll(brand, `"`, `\"`)+`\u0000\n\u001b\uffff`, 1)))
	if !slices.Contains(texts(t, svg), brand+", neon") || !strings.Contains(table, "[2] "+brand+", neon\n") {
		t.Errorf("got %q and %q", texts(t, svg), table)
	}
}

func TestRunsAsShellsSaveThem(t *testing.T) {
	_, want := drawn(t, ".svg", small, large)
	both := read(t, small) + read(t, large)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(both, "\n", "\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	for _, contents := range []string{both, "\ufeff" + both, utf16} {
		if _, got := drawn(t, ".svg", saved(t, contents)); got != want {
			t.Errorf("%.20q gives\n%s", contents, got)
		}
	}
}

func TestScoresCompareWithinAVersion(t *testing.T) {
	_, table := drawn(t, ".svg", small, saved(t, strings.Replace(read(t, large), `"score": {"version": 1`, `"score": {"version": 2`, 1)))
	if words := strings.Join(strings.Fields(table), " "); !strings.Contains(words, "score 1, one core 1 G -") || !strings.Contains(words, "score 2, one core - 3 G") {
		t.Errorf("got\n%s", table)
	}
}

func TestBadFilesAreNamedAndNothingIsWritten(t *testing.T) {
	run := read(t, small)
	for contents, want := range map[string]string{
		"":                                     "it is empty",
		"CPU  Some CPU":                        "not JSON",
		run + "done":                           "not JSON",
		run[:len(run)/2]:                       "cut short",
		"[1]":                                  "no version",
		"null":                                 "no version",
		`{"version": "1.0.3"}`:                 "no version",
		`{"version": 1}`:                       "no results",
		`{"version": 1, "results": 5}`:         "results",
		`{"version": 1, "results": [{}]}`:      "result 1 lacks",
		`{"version": 2, "results": "else"}`:    "has version 2",
		strings.Replace(run, "2e9", "-2e9", 1): "result 2 lacks",
	} {
		file, picture := saved(t, contents), filepath.Join(t.TempDir(), "picture.svg")
		var out bytes.Buffer
		err := benchplot([]string{"-o", picture, small, file}, &out)
		if _, missing := os.Stat(picture); err == nil || !strings.HasPrefix(err.Error(), file) || !strings.Contains(err.Error(), want) || missing == nil || out.Len() > 0 {
			t.Errorf("%.30q gives %v", contents, err)
		}
	}
}

func TestBadCommandLines(t *testing.T) {
	for args, want := range map[string]string{
		"":                          "at least one run",
		"-o " + small + " " + large: ".svg or .png",
		small + " -x":               "not defined",
		small + " -o":               "needs an argument",
		"-backend avx2 " + small:    small + " has no back end avx2",
		"missing.json":              "missing.json",
	} {
		if err := benchplot(strings.Fields(args), io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", args, err)
		}
	}
}
