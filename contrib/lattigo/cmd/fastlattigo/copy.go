package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/sumdb/dirhash"
)

// The one Lattigo that the overlay is written for, with its lines of go.sum.
const (
	lattigoPath     = "github.com/tuneinsight/lattigo/v6"
	lattigoVersion  = "v6.2.0"
	lattigoSum      = "h1:HZrksD5u87bOr/4hWHI1Jhps14Tafdvb84Fxmi3dou0="
	lattigoGoModSum = "h1:GggYhNDBTIsKOB5AVOdt6qdmqhZqXu7uDyiXQYQANlY="
)

const (
	copyName = "lattigo-butterfly"
	// The seal is a file in the copy that ends with the hash of the others.
	sealName = "FASTLATTIGO"
	sealText = "This is Lattigo " + lattigoVersion + ", under its own LICENSE and NOTICE, as changed by\n" + toolPath + ".\n" +
		"Do not edit it. \"go tool fastlattigo\" updates it, and with -undo removes it.\n\n"
)

var errNotOurs = errors.New("fastlattigo did not write it")

// download returns the folder of Lattigo in the module cache. It works in a module
// of its own, which keeps the user's go.sum and replacements out of it.
func download(ctx context.Context, tx *transaction) (string, error) {
	dir := tx.spare()
	if err := errors.Join(os.Mkdir(dir, 0o777), writeFile(filepath.Join(dir, "go.mod"), []byte("module download\n"))); err != nil {
		return "", err
	}
	var module struct{ Dir string }
	env := []string{"GOWORK=off", "GOFLAGS=-mod=mod", "GONOSUMDB=" + lattigoPath} // lattigoSum is checked instead
	err := goJSON(ctx, dir, env, &module, "mod", "download", "-json", lattigoPath+"@"+lattigoVersion)
	return module.Dir, err
}

// copyStock writes Lattigo as it was released to a new folder.
func copyStock(ctx context.Context, tx *transaction, dir string) error {
	cached, err := download(ctx, tx)
	if err != nil {
		return err
	}
	if err := os.CopyFS(dir, os.DirFS(cached)); err != nil {
		return err
	}
	sum, err := dirhash.HashDir(dir, lattigoPath+"@"+lattigoVersion, dirhash.Hash1)
	if err == nil && sum != lattigoSum {
		err = fmt.Errorf("%s does not hold Lattigo %s as released: its hash is %s, not %s; \"go clean -modcache\" has it downloaded again",
			cached, lattigoVersion, sum, lattigoSum)
	}
	return err
}

// makeCopy returns a new folder with the changed Lattigo, and a line for each of its
// files that changed.
func makeCopy(ctx context.Context, tx *transaction) (dir string, report []string, err error) {
	dir = tx.spare()
	if err := copyStock(ctx, tx, dir); err != nil {
		return "", nil, err
	}
	for _, pkg := range changedPackages {
		lines, err := redirect(dir, pkg)
		if err != nil {
			return "", nil, err
		}
		report = append(report, lines...)
	}
	// The seal would break if git changed the ends of lines.
	if err := writeFile(filepath.Join(dir, ".gitattributes"), []byte("* -text\n")); err != nil {
		return "", nil, err
	}
	sum, err := hashFiles(dir)
	if err != nil {
		return "", nil, err
	}
	return dir, report, writeFile(filepath.Join(dir, sealName), []byte(sealText+sum+"\n"))
}

// hashFiles hashes all in a folder but its seal.
func hashFiles(dir string) (string, error) {
	files, err := dirhash.DirFiles(dir, "")
	if err != nil {
		return "", err
	}
	files = slices.DeleteFunc(files, func(name string) bool { return name == sealName })
	return dirhash.Hash1(files, func(name string) (io.ReadCloser, error) { return os.Open(filepath.Join(dir, name)) })
}

func sameFiles(a, b string) (bool, error) {
	first, errA := hashFiles(a)
	second, errB := hashFiles(b)
	return first == second, errors.Join(errA, errB)
}

// checkUntouched refuses a folder that could not be removed without loss.
func checkUntouched(dir string) error {
	if !exists(dir) {
		return nil
	}
	seal, err := os.ReadFile(filepath.Join(dir, sealName))
	if err != nil {
		return fmt.Errorf("%s is in the way, and %w; move it", dir, errNotOurs)
	}
	sum, err := hashFiles(dir)
	if err == nil && !strings.Contains(string(seal), sum) {
		err = fmt.Errorf("%s has been edited since fastlattigo wrote it; save what you want to keep, delete it, and run this again", dir)
	}
	return err
}
