package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/butterfly/butterfly/dispatch"
)

const (
	butterflyPath = "github.com/butterfly/butterfly"
	toolPath      = butterflyPath + "/contrib/lattigo/cmd/fastlattigo"
)

// apply puts butterfly under the project's Lattigo.
func apply(p *project, tx *transaction) (report []string, err error) {
	mod, err := p.readGoMod()
	if err != nil {
		return nil, err
	}
	dir := p.path(copyName)
	if err := checkUntouched(dir); err != nil {
		return nil, err
	}
	// With the directive and no folder, the go command can tell nothing yet.
	if exists(dir) || !mod.hasDirective() {
		if err := p.checkLattigo(mod); err != nil {
			return nil, err
		}
	}
	fresh, redirected, err := makeCopy(p.ctx, tx)
	if err != nil {
		return nil, err
	}
	if same, _ := sameFiles(fresh, dir); same && mod.hasDirective() {
		return []string{"Nothing to do: butterfly is already under Lattigo, in " + dir + "."}, nil
	}
	if !exists(dir) && mod.hasDirective() {
		if err := tx.rename(fresh, dir); err != nil {
			return nil, err
		}
		return []string{"Wrote the missing " + dir + " again."}, p.checkLattigo(mod)
	}

	vendors, err := p.vendors(tx)
	if err != nil {
		return nil, err
	}
	packages, err := p.usablePackages()
	if err != nil {
		return nil, err
	}
	if err := tx.replace(dir, fresh); err != nil {
		return nil, err
	}
	report = append(report, fmt.Sprintf("Copied Lattigo %s, with its licence, to %s, and redirected to butterfly:", lattigoVersion, dir))
	report = append(report, redirected...)
	if !mod.hasDirective() {
		if err := mod.addDirective(); err != nil {
			return nil, err
		}
		report = append(report, "Added to go.mod: "+directive)
	}
	vendored, err := refresh(vendors, tx)
	if err != nil {
		return nil, err
	}
	if _, err := p.goCommand(append([]string{"build"}, packages...)...); err != nil {
		return nil, fmt.Errorf("the copy does not build; it needs the butterfly that \"go get -tool %s\" brings: %w", toolPath, err)
	}
	return append(append(report, vendored...),
		fmt.Sprintf("This machine will use the %s back end. Constant time is not promised.", dispatch.Name()),
		"Commit "+copyName+" with go.mod. To go back, run \"go tool fastlattigo -undo\"."), nil
}

// checkLattigo refuses any Lattigo but the known one, and any replacement but ours.
func (p *project) checkLattigo(mod goMod) error {
	s, err := p.selected(lattigoPath)
	switch {
	case err != nil:
		return fmt.Errorf("cannot find this module's Lattigo; it needs %s %s: %w", lattigoPath, lattigoVersion, err)
	case s.Replace != nil && (!mod.hasDirective() || !p.isCopy(s.Replace.Path)):
		return fmt.Errorf("%s is already replaced by %s, in a go.mod or go.work; that is left alone, so remove it first if you mean to",
			lattigoPath, strings.TrimSpace(s.Replace.Path+" "+s.Replace.Version))
	case s.Version != lattigoVersion:
		return fmt.Errorf("this module has Lattigo %q, and only %s is known; use that, or look for a later fastlattigo", s.Version, lattigoVersion)
	}
	return nil
}

// usablePackages returns those of the changed packages that the project has all it
// needs to build.
func (p *project) usablePackages() (usable []string, err error) {
	for _, pkg := range changedPackages {
		if _, failure := p.goCommand("list", "-deps", lattigoPath+"/"+pkg); failure == nil {
			usable = append(usable, lattigoPath+"/"+pkg)
		} else if err == nil {
			err = failure
		}
	}
	if len(usable) == 0 {
		return nil, fmt.Errorf("this module cannot build Lattigo as it is; import it, and run \"go mod tidy\": %w", err)
	}
	return usable, nil
}

// undo takes back what apply did.
func undo(p *project, tx *transaction) (report []string, err error) {
	mod, err := p.readGoMod()
	if err != nil {
		return nil, err
	}
	dir := p.path(copyName)
	err = checkUntouched(dir)
	if !mod.hasDirective() && (!exists(dir) || errors.Is(err, errNotOurs)) {
		return []string{"Nothing to undo: fastlattigo has not changed this module."}, nil
	}
	if err != nil {
		return nil, err
	}
	if !exists(dir) { // the go command needs it, to check the vendor folders
		fresh, _, err := makeCopy(p.ctx, tx)
		if err == nil {
			err = tx.rename(fresh, dir)
		}
		if err != nil {
			return nil, err
		}
	}
	vendors, err := p.vendors(tx)
	if err != nil {
		return nil, err
	}
	if mod.hasDirective() {
		if err := mod.dropDirective(); err != nil {
			return nil, err
		}
		report = append(report, "Removed from go.mod: "+directive)
	}
	if restored, err := p.restoreSums(mod); err != nil {
		return nil, err
	} else if restored {
		report = append(report, "Put Lattigo's sums back in go.sum.")
	}
	if err := tx.remove(dir); err != nil {
		return nil, err
	}
	vendored, err := refresh(vendors, tx)
	return append(append(report, "Removed "+dir+"."), vendored...), err
}
