package scratch_test

import (
	"runtime"
	"testing"
	"weak"

	"github.com/butterfly/butterfly/internal/scratch"
)

func TestSmallTablesNeitherKeepNorWaitForLargeOnes(t *testing.T) {
	type table [1 << 10]int
	var tables scratch.Tables[table]
	small := func() *table { return &table{3} }
	large := weak.Make(tables.Get(20, func() *table {
		tables.Get(3, small) // would never return if sizes shared a lock
		return &table{20}
	}))
	for range 3 {
		if got := tables.Get(3, small)[0]; got != 3 {
			t.Fatalf("size 3 got the table of size %d", got)
		}
		runtime.GC()
	}
	if large.Value() != nil {
		t.Error("the large table is still there")
	}
	runtime.KeepAlive(&tables)
}
