package choice_test

import (
	"fmt"
	"time"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/choice"
)

func ExampleOf() {
	weekend := choice.Of(time.Saturday, time.Sunday)
	fmt.Println(weekend("SATURDAY"))
	_, err := weekend("monday")
	fmt.Println(err)
	// Output:
	// Saturday <nil>
	// want one of Saturday, Sunday
}
