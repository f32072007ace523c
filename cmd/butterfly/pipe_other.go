//go:build !windows

package main

// isClosedPipe is never true here, as SIGPIPE ends the process quietly first.
func isClosedPipe(error) bool { return false }
