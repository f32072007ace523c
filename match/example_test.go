package match_test

import (
	"fmt"

	"github.com/butterfly/butterfly/match"
)

func ExampleWildcard() {
	fmt.Println(match.Wildcard([]byte("GATTACAGNTCACA"), []byte("GATNA"), 'N'))
	// Output: [0 7]
}

func ExamplePattern_Find() {
	pattern := match.NewWildcard([]rune("ma·ana"), '·')
	fmt.Println(pattern.Find(nil, []rune("mañana, manana")))
	// Output: [0 8]
}

func ExamplePattern_Mismatches() {
	fmt.Println(match.New([]byte("abc")).Mismatches(nil, []byte("abcabd")))
	// Output: [0 3 3 1]
}

func ExamplePattern_Within() {
	fmt.Println(match.New([]byte("grey")).Within(nil, []byte("gray, grey or green"), 1))
	// Output: [0 6 14]
}

func ExamplePattern_Slack() {
	// Each letter of "form" is at most one place from its partner in "from".
	fmt.Println(match.New([]byte("form")).Slack(nil, []byte("a letter from home"), 1))
	// Output: [9]
}
