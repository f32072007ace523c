// Package choice reads the value of a flag that names one of a few things.
package choice

import (
	"fmt"
	"strings"
)

// Of returns a reader of the name of one of the choices, in any case.
func Of[T fmt.Stringer](choices ...T) func(string) (T, error) {
	return func(text string) (none T, err error) {
		names := make([]string, len(choices))
		for i, choice := range choices {
			if names[i] = choice.String(); strings.EqualFold(names[i], text) {
				return choice, nil
			}
		}
		return none, fmt.Errorf("want one of %s", strings.Join(names, ", "))
	}
}
