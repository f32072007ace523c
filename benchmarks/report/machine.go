package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/klauspost/cpuid/v2"

	"github.com/butterfly/butterfly/dispatch"
)

// A machine has the latest duels on one kind of CPU. Some are with peers that have to
// be compiled for that CPU, and which this module does not link: a program that did
// link them wrote those, and the name and the note are written by hand.
type machine struct {
	Name     string `json:"name"`
	Hardware string `json:"hardware"`
	Note     string `json:"note"`
	// Rows has the duels of each job, by its title.
	Rows map[string][]duel `json:"rows"`
}

func readMachine(path string) (m machine, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return m, err
	}
	if err := json.Unmarshal(text, &m); err != nil {
		return m, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

// readMachines returns the machines of a folder, with later families first.
func readMachines(folder string) (machines []machine, err error) {
	entries, err := os.ReadDir(folder)
	for _, entry := range slices.Backward(entries) {
		m, err := readMachine(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		machines = append(machines, m)
	}
	return machines, err
}

// update replaces the duels that were timed again, and keeps the others.
func (m machine) update(timed machine) {
	for title, duels := range timed.Rows {
		for _, d := range duels {
			if i := slices.IndexFunc(m.Rows[title], func(old duel) bool { return old.Work == d.Work && old.Peer == d.Peer }); i >= 0 {
				m.Rows[title][i] = d
			} else {
				m.Rows[title] = append(m.Rows[title], d)
			}
		}
	}
}

func thisMachine() machine {
	cpu, family := dispatch.CPU(), fmt.Sprint(cpuid.CPU.VendorID, " family ", cpuid.CPU.Family)
	return machine{Name: family, Rows: map[string][]duel{}, Hardware: fmt.Sprintf(
		"%s (%s), with %d KiB of L1 and %d KiB of L2 data cache. The back end is %s, and Go is %s on %s/%s.",
		cpu.Brand, family, cpu.L1>>10, cpu.L2>>10, dispatch.Name(), runtime.Version(), runtime.GOOS, runtime.GOARCH,
	)}
}

// save merges the duels of this machine into its file, and returns all that the file has.
func (m machine) save(folder string) (machine, error) {
	path := filepath.Join(folder, strings.ToLower(fmt.Sprintf("%s-%d-%s.json", cpuid.CPU.VendorID, cpuid.CPU.Family, dispatch.Name())))
	if saved, err := readMachine(path); err == nil {
		saved.update(m)
		m.Name, m.Note, m.Rows = saved.Name, saved.Note, saved.Rows
	} else if !os.IsNotExist(err) {
		return m, err
	}
	text, err := json.MarshalIndent(m, "", "\t")
	if err != nil {
		return m, err
	}
	return m, os.WriteFile(path, append(text, '\n'), 0o644)
}
