package main

import (
	"fmt"
	"testing"
)

func TestEvaluate(t *testing.T) {
	for text, want := range map[string]string{
		"010": "10", "1_000_000_007": "1000000007", "1e9+7": "1000000007", "1E+9+9": "1000000009", "10^9 + 7": "1000000007",
		"10**9+7": "1000000007", "2^61-1": "2305843009213693951", "119*2^23+1": "998244353", "7 * 17 * 2**23 + 1": "998244353",
		"2^64-2^32+1": "18446744069414584321", "2^64": "18446744073709551616", "1-2*3": "-5",
	} {
		if got, ok := evaluate(text); !ok || fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", text, got, want)
		}
	}
	for _, text := range []string{"", "-7", "1.5", "1e-9", "2^", "2^3^2", "2^9999", "1 2", "1+", "0x10", "1__0", "2***3", "1,000"} {
		if got, ok := evaluate(text); ok {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}
