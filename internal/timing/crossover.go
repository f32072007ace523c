package timing

import "time"

// Crossover returns the size, between a first and a last, past which one function
// stays faster than another, or 0 if there is none. It spends about the budget on
// each size.
func Crossover(first, last int, budget time.Duration, prepare func(size int) (winner, loser func())) (size int) {
	const winsInARow = 8
	for n, wins := first, 0; wins < winsInARow && n <= last; n += 1 + n/12 {
		winner, loser := prepare(n)
		times := Alternate(budget, winner, loser)
		if wins++; times[0].Best() > times[1].Best() {
			wins, size = 0, 0
		} else if wins == 1 {
			size = n
		}
	}
	return size
}
