//go:build purego || !(amd64 || arm64)

package asm

import "github.com/butterfly/butterfly/internal/backend"

func sets() []*backend.Set { return nil }
