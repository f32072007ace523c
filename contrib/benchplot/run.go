package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"

	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// formatVersion is the latest version of the runs that this command reads.
const formatVersion = 1

// A run is the fields of a saved run that are drawn.
type run struct {
	file string
	CPU  struct {
		Brand name  `json:"brand"`
		L1    int64 `json:"l1_bytes"`
		L2    int64 `json:"l2_bytes"`
		L3    int64 `json:"l3_bytes"`
	} `json:"cpu"`
	Results []result `json:"results"`
	// The first release of the command wrote neither of these.
	Sweep []result `json:"sweep"`
	Score *score   `json:"score"`
}

type result struct {
	Workload  name    `json:"workload"`
	Backend   name    `json:"backend"`
	Size      int64   `json:"size"`
	Threads   int     `json:"threads"`
	DataBytes int64   `json:"data_bytes"`
	Rate      float64 `json:"butterflies_per_second"`
}

type score struct {
	Version  int     `json:"version"`
	Backend  name    `json:"backend"`
	OneCore  float64 `json:"one_core"`
	AllCores float64 `json:"all_cores"`
}

// A name is one line of text that neither XML nor a terminal objects to.
type name string

func printable(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }), " ")
}

// UnmarshalText reads a name from JSON.
func (n *name) UnmarshalText(text []byte) error {
	*n = name(printable(string(text)))
	return nil
}

// readRuns reads a file of one run, or of several that were appended to it.
func readRuns(file string) (runs []*run, err error) {
	var data []byte
	if file == "-" {
		data, err = io.ReadAll(os.Stdin)
	} else {
		data, err = os.ReadFile(file)
	}
	if err != nil {
		return nil, err
	}
	// PowerShell saves output as UTF-16, or as UTF-8 with a byte order mark.
	decoder := json.NewDecoder(transform.NewReader(bytes.NewReader(data), textunicode.BOMOverride(transform.Nop)))
	for {
		var object json.RawMessage
		switch err := decoder.Decode(&object); {
		case errors.Is(err, io.EOF) && len(runs) > 0:
			return runs, nil
		case errors.Is(err, io.EOF):
			return nil, noRun(file, "it is empty")
		case errors.Is(err, io.ErrUnexpectedEOF):
			return nil, noRun(file, "it is cut short")
		case err != nil:
			return nil, noRun(file, "it is not JSON")
		}
		r, err := decodeRun(file, object)
		if err != nil {
			return nil, err
		}
		runs = append(runs, r)
	}
}

func decodeRun(file string, object []byte) (*run, error) {
	// Only the version is read first, as a later one may have changed any other field.
	var head struct{ Version int }
	switch err := json.Unmarshal(object, &head); {
	case err != nil || head.Version < 1:
		return nil, noRun(file, "it has no version")
	case head.Version > formatVersion:
		return nil, fmt.Errorf("%s has version %d, and this benchplot reads up to %d; install a later one", file, head.Version, formatVersion)
	}
	r := &run{file: file}
	if err := json.Unmarshal(object, r); err != nil {
		return nil, noRun(file, err.Error())
	}
	if len(r.Results) == 0 {
		return nil, noRun(file, "it has no results")
	}
	for i, x := range slices.Concat(r.Results, r.Sweep) {
		if x.Workload == "" || x.Backend == "" || x.Size < 1 || x.Rate < 1 || x.Rate > 1e18 {
			return nil, noRun(file, fmt.Sprintf("result %d lacks a workload, a back end, a size or a possible rate", i+1))
		}
	}
	return r, nil
}

func noRun(file, why string) error {
	return fmt.Errorf("%s is no run of 'butterfly bench --json': %s", file, why)
}
