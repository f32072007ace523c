package main

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

var (
	sumPattern = regexp.MustCompile(`^ *` + termPattern + `( *[-+] *` + termPattern + `)* *$`)
	// signedFactor matches each factor of such a sum, with the operator before it.
	signedFactor = regexp.MustCompile(`([-+*]?) *` + factorPattern)
)

const (
	factorPattern = `(\d+(?:_\d+)*)(?:(\^|\*\*|[eE]\+?)(\d{1,3}))?`
	termPattern   = factorPattern + `( *\* *` + factorPattern + `)*`
)

// evaluate returns a whole number as people write it in a flag: in full, or as a
// sum of products such as 1e9+7, 2^61-1 or 119*2**23+1.
func evaluate(text string) (sum *big.Int, ok bool) {
	if !sumPattern.MatchString(text) {
		return nil, false
	}
	sum, term := new(big.Int), new(big.Int)
	for _, match := range signedFactor.FindAllStringSubmatch(text, -1) {
		x, _ := new(big.Int).SetString(strings.ReplaceAll(match[2], "_", ""), 10)
		switch exponent, _ := strconv.ParseInt(match[4], 10, 64); match[3] {
		case "^", "**":
			x.Exp(x, big.NewInt(exponent), nil)
		default:
			x.Mul(x, new(big.Int).Exp(big.NewInt(10), big.NewInt(exponent), nil))
		}
		switch match[1] {
		case "*":
			term.Mul(term, x)
		case "-":
			sum.Add(sum, term)
			term.Neg(x)
		default:
			sum.Add(sum, term)
			term.Set(x)
		}
	}
	return sum.Add(sum, term), true
}

// between reads a number from least to most, in any form of [evaluate].
func between(least, most int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, ok := evaluate(text)
		if !ok || !n.IsInt64() || n.Int64() < int64(least) || n.Int64() > int64(most) {
			return 0, fmt.Errorf("want a whole number from %d to %d", least, most)
		}
		return int(n.Int64()), nil
	}
}
