package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
)

// A row has a rate for each line, or 0 where that has none.
type row struct {
	title, size string
	rates       []float64
}

// writeTable prints the rates of the first line, and the others' ratios to them.
func writeTable(w io.Writer, lines []line) error {
	var text strings.Builder
	head := "workload\tn\t[1] butterflies/s\t"
	for i, l := range lines {
		fmt.Fprintf(&text, "[%d] %s\n", i+1, l.label)
		if i > 0 {
			head += fmt.Sprintf("[%d]/[1]\t", i+1)
		}
	}
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	rows := workloadRows(lines)
	all := []string{"", head}
	for _, r := range slices.Concat(rows, meanRows(rows), scoreRows(lines)) {
		all = append(all, r.String())
	}
	if _, err := io.WriteString(table, strings.Join(all, "\n")+"\n"); err != nil {
		return err
	}
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// String gives the cells, with a rate in place of a ratio where the first line has none.
func (r row) String() string {
	cells := []string{r.title, r.size}
	for i, rate := range r.rates {
		switch {
		case rate == 0:
			cells = append(cells, "-")
		case i == 0 || r.rates[0] == 0:
			cells = append(cells, formatRate(rate))
		default:
			cells = append(cells, fmt.Sprintf("%.2fx", rate/r.rates[0]))
		}
	}
	return strings.Join(cells, "\t") + "\t"
}

func workloadRows(lines []line) (rows []row) {
	for _, workload := range workloadsOf(lines) {
		results := slices.DeleteFunc(resultsOf(lines), func(x result) bool { return x.Workload != workload })
		for _, size := range slices.Sorted(slices.Values(distinct(results, func(x result) int64 { return x.Size }))) {
			r := row{string(workload), formatSize(size), make([]float64, len(lines))}
			for i, l := range lines {
				for _, x := range l.curve(workload) {
					if x.Size == size {
						r.rates[i] = x.Rate
					}
				}
			}
			rows = append(rows, r)
		}
	}
	return rows
}

// meanRows returns the geometric mean of the rows that all lines have, if there are any.
func meanRows(rows []row) []row {
	common := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return slices.Contains(r.rates, 0) })
	if len(common) == 0 {
		return nil
	}
	mean := row{fmt.Sprintf("mean of %d in common", len(common)), "", slices.Repeat([]float64{1}, len(rows[0].rates))}
	for _, r := range common {
		for i, rate := range r.rates {
			mean.rates[i] *= math.Pow(rate, 1/float64(len(common)))
		}
	}
	return []row{mean}
}

// scoreRows returns two rows for each version of the score, as versions do not compare.
func scoreRows(lines []line) (rows []row) {
	first := map[int]int{}
	for i, l := range lines {
		s := l.Score
		if s == nil || s.Backend != l.backend {
			continue
		}
		if _, seen := first[s.Version]; !seen {
			first[s.Version] = len(rows)
			for _, cores := range []string{"one core", "all cores"} {
				rows = append(rows, row{fmt.Sprintf("score %d, %s", s.Version, cores), "", make([]float64, len(lines))})
			}
		}
		rows[first[s.Version]].rates[i], rows[first[s.Version]+1].rates[i] = s.OneCore*1e6, s.AllCores*1e6
	}
	return rows
}
