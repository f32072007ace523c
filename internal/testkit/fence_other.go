//go:build !unix

package testkit

import "testing"

func fencedBytes(t testing.TB, _ int) []byte {
	t.Skip("guard pages need mprotect")
	return nil
}
