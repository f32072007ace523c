package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// A transaction changes files and folders so that it can put them back.
type transaction struct {
	// dir lies in the module, so that renaming stays within a file system. The go
	// command ignores it.
	dir      string
	paths    int
	reversal []func() error
}

// begin starts a transaction that will restore the files, whoever writes them.
func begin(root string, files ...string) (*transaction, error) {
	tx := new(transaction)
	for _, name := range files {
		old, err := os.ReadFile(name)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			tx.reversal = append(tx.reversal, func() error { return os.RemoveAll(name) })
		case err != nil:
			return nil, err
		default:
			tx.reversal = append(tx.reversal, func() error { return writeFile(name, old) })
		}
	}
	var err error
	tx.dir, err = os.MkdirTemp(root, ".fastlattigo-")
	return tx, err
}

// writeFile leaves alone a file that already has the contents, and keeps its mode.
func writeFile(name string, contents []byte) error {
	if old, err := os.ReadFile(name); err == nil && bytes.Equal(old, contents) {
		return nil
	}
	return os.WriteFile(name, contents, 0o666)
}

// spare returns an unused path, which lasts as long as the transaction.
func (tx *transaction) spare() string {
	tx.paths++
	return filepath.Join(tx.dir, fmt.Sprint(tx.paths))
}

func (tx *transaction) rename(from, to string) error {
	err := os.Rename(from, to)
	if err == nil {
		tx.reversal = append(tx.reversal, func() error { return os.Rename(to, from) })
	}
	return err
}

// remove takes a folder away, if it is there.
func (tx *transaction) remove(dir string) error {
	if !exists(dir) {
		return nil
	}
	return tx.rename(dir, tx.spare())
}

// replace puts the folder fresh in the place of dir.
func (tx *transaction) replace(dir, fresh string) error {
	if err := tx.remove(dir); err != nil {
		return err
	}
	return tx.rename(fresh, dir)
}

func (tx *transaction) commit() error { return os.RemoveAll(tx.dir) }

func (tx *transaction) rollBack() (err error) {
	for _, reverse := range slices.Backward(tx.reversal) {
		err = errors.Join(err, reverse())
	}
	if err != nil {
		return err
	}
	return os.RemoveAll(tx.dir)
}

func exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}
