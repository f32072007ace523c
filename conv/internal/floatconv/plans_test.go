package floatconv

import (
	"runtime"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/internal/options"
)

// isPlanning reports whether any goroutine is within newPlans.
func isPlanning(room []byte) bool {
	return strings.Contains(string(room[:runtime.Stack(room, true)]), "floatconv.newPlans")
}

func TestNobodyWaitsWhileAnotherShapeIsPlanned(t *testing.T) {
	small, room := planKey{set: options.Resolve(nil).Backend, workers: 1, parts: 1}, make([]byte, 1<<16)
	small.shape.Add(8)
	small.shape.Add(8)
	// The large plan may be done before we look, so it takes one success.
	for attempt := range 20 {
		large, done := small, make(chan *plans, 1)
		large.shape.Lengths[1] = 200_003 + 2*attempt
		go func() { done <- plansFor(large) }()
		for len(done) == 0 && !isPlanning(room) {
			runtime.Gosched()
		}
		plansFor(small)
		overtook := isPlanning(room)
		<-done
		if overtook {
			return
		}
	}
	t.Error("a small shape always waited for a large one")
}
