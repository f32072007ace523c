package numfile

import (
	"fmt"
	"strings"
)

// A comma, a point or a space may stand inside a number. This file reads such
// marks in the roles that the options give them, and finds the roles to suggest.

// parse reads all of token as one number, with the marks that o gives a role.
func (o *Options) parse(token string) (n number, ok bool) {
	if token == "" {
		return n, false
	}
	if n, end := scanNumber(token, 0); end == len(token) && o.pointIsDecimal() {
		return n, true
	}
	if n, ok := parseNonFinite(token); ok {
		return n, true
	}
	plain := o.plain(token)
	if plain == "" {
		return n, false
	}
	n, end := scanNumber(plain, 0)
	return n, end == len(plain)
}

func (o *Options) pointIsDecimal() bool {
	return o.point == roleDecimal || o.point == roleUnset && o.comma != roleDecimal
}

// plain respells token for scanNumber, with a decimal point and no thousands
// marks. It returns "" if a mark is out of place.
func (o *Options) plain(token string) string {
	sign, token := cutSign(token)
	plain := append(make([]byte, 0, 32), sign...)
	plain, rest := o.appendGroups(plain, token)
	switch {
	case strings.HasPrefix(rest, ",") && o.comma == roleDecimal:
		plain, rest = append(plain, '.'), rest[1:]
	case strings.HasPrefix(rest, ".") && !o.pointIsDecimal():
		return ""
	}
	return string(append(plain, rest...))
}

// appendGroups appends the digits that s starts with, through any thousands
// marks, and returns what follows them.
func (o *Options) appendGroups(digits []byte, s string) (_ []byte, rest string) {
	n := countDigits(s)
	digits, rest = append(digits, s[:n]...), s[n:]
	if !isLeadingGroup(s[:n]) || rest == "" || !o.isThousandsMark(rest[0]) {
		return digits, rest
	}
	for mark := rest[0]; rest != "" && rest[0] == mark && countDigits(rest[1:]) == 3; rest = rest[4:] {
		digits = append(digits, rest[1:4]...)
	}
	return digits, rest
}

func (o *Options) isThousandsMark(c byte) bool {
	switch c {
	case ',':
		return o.comma == roleThousands
	case '.':
		return o.point == roleThousands
	case ' ':
		return o.space == roleThousands
	}
	return c == '\'' || c == '_' // these can mean nothing else
}

// isLeadingGroup reports whether s could stand before a thousands mark.
func isLeadingGroup(s string) bool {
	return 1 <= len(s) && len(s) <= 3 && s[0] != '0' && countDigits(s) == len(s)
}

// conventions are the ways to write one number with commas, points and spaces.
var conventions = []Options{
	{point: roleDecimal}, // first, so that no later one is offered for a plain number
	{comma: roleDecimal},
	{comma: roleThousands},
	{point: roleThousands},
	{space: roleThousands},
	{comma: roleDecimal, point: roleThousands},
	{comma: roleDecimal, space: roleThousands},
}

// readings lists the flags that would make s one number, each with that number.
func (f *File) readings(s string) []string {
	var readings []string
	seen := map[string]bool{}
	for _, c := range conventions {
		plain := c.plain(s)
		if _, ok := c.parse(s); !ok || seen[plain] {
			continue
		}
		seen[plain] = true
		var reading strings.Builder
		for _, mark := range []struct {
			flag string
			role role
		}{{flagComma, c.comma}, {flagPoint, c.point}, {flagSpace, c.space}} {
			if mark.role != roleUnset {
				fmt.Fprintf(&reading, "%s %s ", f.opts.flag(mark.flag), mark.role)
			}
		}
		readings = append(readings, reading.String()+"to read "+excerpt(plain))
	}
	return readings
}

// couldBeOneNumber reports whether some convention reads s as one number.
func couldBeOneNumber(s string) bool {
	for i := range conventions {
		if _, ok := conventions[i].parse(s); ok {
			return true
		}
	}
	return false
}

// isGroupedByPoints reports whether token looks like 1.500.
func isGroupedByPoints(token string) bool {
	_, token = cutSign(token)
	whole, fraction, _ := strings.Cut(token, ".")
	return isLeadingGroup(whole) && len(fraction) == 3 && countDigits(fraction) == 3
}

// checkPoints refuses numbers such as "12 1.500 7". A point is otherwise taken as
// decimal, but no format prints 1.500 beside 12, whereas a German spreadsheet
// prints 1500 so.
func (f *File) checkPoints() error {
	if f.opts.point != roleUnset {
		return nil
	}
	bare, padded := false, -1
	for _, e := range f.numbers {
		switch value, small := e.small(); {
		case small && max(value, -value) < 1000:
			bare = true
		case small || !isGroupedByPoints(f.textOf(e)):
			return nil
		case padded < 0 && strings.HasSuffix(f.textOf(e), "0"):
			padded = e.offset()
		}
	}
	if !bare || padded < 0 {
		return nil
	}
	return f.errorAt(padded, ErrAmbiguous, "%s stands among integers, so its point could separate thousands: pass %[2]s %[3]s or %[2]s %[4]s",
		excerpt(f.tokenAt(padded)), f.opts.flag(flagPoint), roleThousands, roleDecimal)
}
