package floatconv

import "testing"

// The small plan is asked for while the large one is being built. Under a lock
// that would never return.
func TestNobodyWaitsWhileAnotherShapeIsPlanned(t *testing.T) {
	var r recent[float64]
	small, large, builds := planKey{limit: 1}, planKey{limit: 2}, 0
	r.build = func(key planKey) *plan[float64] {
		if builds++; key == large {
			r.get(small)
		}
		return new(plan[float64])
	}
	if first := r.get(large); r.get(large) != first || builds != 2 {
		t.Errorf("two shapes took %d builds", builds)
	}
}
