package ir

import (
	"fmt"
	"reflect"
	"strings"
)

// Signature names a kernel and its parameters. Their types come from the
// contract, so the two cannot drift apart.
type Signature struct {
	Name   string
	Params []string
	Type   reflect.Type
}

// Slot is a word in the argument frame, named as go vet expects.
type Slot struct {
	Name          string
	Offset, Bytes int
}

const pointerBytes = 8

// frame lays out the arguments and the result, "ret", on a 64-bit target.
func (s Signature) frame() (slots []Slot, bytes int) {
	var place func(name string, t reflect.Type)
	word := func(name string, size int) {
		bytes = (bytes + size - 1) / size * size
		slots = append(slots, Slot{name, bytes, size})
		bytes += size
	}
	place = func(name string, t reflect.Type) {
		switch t.Kind() {
		case reflect.Slice:
			for _, part := range []string{"_base", "_len", "_cap"} {
				word(name+part, pointerBytes)
			}
		case reflect.Struct:
			for field := range t.Fields() {
				place(name+"_"+field.Name, field.Type)
			}
		case reflect.Int, reflect.Pointer:
			word(name, pointerBytes)
		default:
			word(name, int(t.Size()))
		}
	}
	if len(s.Params) != s.Type.NumIn() {
		panic(fmt.Sprintf("parameters %v do not match %v", s.Params, s.Type))
	}
	for i, name := range s.Params {
		place(name, s.Type.In(i))
	}
	if s.Type.NumOut() > 0 {
		bytes = (bytes + pointerBytes - 1) / pointerBytes * pointerBytes
		place("ret", s.Type.Out(0))
	}
	return slots, bytes
}

// Slot finds a word of the frame, such as "dst_len", "k_W" or "ret".
func (s Signature) Slot(name string) Slot {
	slots, _ := s.frame()
	for _, slot := range slots {
		if slot.Name == name {
			return slot
		}
	}
	panic("no argument " + name)
}

// FrameBytes returns the size of the arguments and the result.
func (s Signature) FrameBytes() int {
	_, bytes := s.frame()
	return bytes
}

// Format prints the parameters and the result, with each type as spell has it.
func (s Signature) Format(spell func(reflect.Type) string) string {
	params := make([]string, len(s.Params))
	for i, name := range s.Params {
		params[i] = name
		if i+1 == len(params) || s.Type.In(i) != s.Type.In(i+1) {
			params[i] += " " + spell(s.Type.In(i))
		}
	}
	text := "(" + strings.Join(params, ", ") + ")"
	if s.Type.NumOut() > 0 {
		text += " " + spell(s.Type.Out(0))
	}
	return text
}
