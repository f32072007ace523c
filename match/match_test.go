package match

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
)

// A problem answers queries by their definitions.
type problem[S Symbol] struct {
	text, pattern []S
	wildcard      S
	wild          bool
}

func (p problem[S]) matches(a, b S) bool {
	return a == b || p.wild && (a == p.wildcard || b == p.wildcard)
}

func (p problem[S]) mismatches() (counts []int) {
	for i := 0; i+len(p.pattern) <= len(p.text); i++ {
		count := 0
		for j, symbol := range p.pattern {
			if !p.matches(symbol, p.text[i+j]) {
				count++
			}
		}
		counts = append(counts, count)
	}
	return counts
}

func atMost(counts []int, k int) (offsets []int) {
	for i, count := range counts {
		if count <= k {
			offsets = append(offsets, i)
		}
	}
	return offsets
}

func (p problem[S]) slack(k int) (offsets []int) {
	k = min(k, len(p.text))
next:
	for i := 0; i+len(p.pattern) <= len(p.text); i++ {
		for j, symbol := range p.pattern {
			near := p.text[max(i+j-k, 0):min(i+j+k+1, len(p.text))]
			if !slices.ContainsFunc(near, func(s S) bool { return p.matches(s, symbol) }) {
				continue next
			}
		}
		offsets = append(offsets, i)
	}
	return offsets
}

func (p problem[S]) String() string {
	return fmt.Sprintf("%d in %d %T, wildcard %v %v", len(p.pattern), len(p.text), p.text, p.wild, p.wildcard)
}

// randomProblem has a periodic text with some noise, and a pattern from it with
// less, so that matches and near misses abound.
func randomProblem[S Symbol](r *rand.Rand, n, m int) problem[S] {
	alphabet := make([]S, 1+r.IntN(2<<r.IntN(9)))
	for i := range alphabet {
		// Zero, and symbols that differ in one byte or one bit.
		alphabet[i] = S([]uint32{uint32(i), r.Uint32(), 1 << r.IntN(32), ^uint32(i)}[r.IntN(4)])
	}
	pick := func() S { return alphabet[r.IntN(len(alphabet))] }
	p := problem[S]{text: make([]S, n), pattern: make([]S, m), wildcard: pick(), wild: r.IntN(3) > 0}
	period := make([]S, 1+r.IntN(1<<r.IntN(9)))
	for i := range period {
		period[i] = pick()
	}
	for _, symbols := range [][]S{p.text, p.pattern} {
		noise, wildcards := 1<<r.IntN(14), 1<<r.IntN(14)
		for i := range symbols {
			switch symbols[i] = period[i%len(period)]; {
			case r.IntN(noise) == 0:
				symbols[i] = pick()
			case r.IntN(wildcards) == 0:
				symbols[i] = p.wildcard
			}
		}
	}
	return p
}

// tunings force each method, and the changes between them within a block.
var tunings = map[string]tuning{
	"transforms": {transform: 0, leastBlock: leastSize, share: 1},
	"mixed":      {transform: 3, leastBlock: leastSize, share: 1},
	"direct":     {transform: 1 << 20, leastBlock: 256, share: 1},
}

func (p problem[S]) check(t *testing.T, r *rand.Rand, longest int, opts ...conv.Option) {
	t.Helper()
	pattern, counts := compile(p.pattern, p.wildcard, p.wild, longest), p.mismatches()
	k, slack := r.IntN(1+len(p.pattern)>>r.IntN(6)), 1+r.IntN(1<<r.IntN(8))
	if len(counts) > 0 && r.IntN(2) == 0 {
		k = counts[r.IntN(len(counts))]
	}
	for _, c := range []struct {
		goal goal
		k    int
		want []int
	}{
		{countMismatches, 0, counts},
		{findWithin, 0, atMost(counts, 0)},
		{findWithin, k, atMost(counts, k)},
		{findWithSlack, slack, p.slack(slack)},
	} {
		for name, tuning := range tunings {
			q, dst := newQuery(p.text, c.goal, c.k, opts), slices.Repeat([]int{-1}, len(counts))
			if q.tuning = tuning; c.goal != countMismatches {
				dst = dst[:0:r.IntN(len(dst)+1)]
			}
			testkit.Equal(t, pattern.run(dst, q), c.want, "%v, goal %d, k = %d, by %s", p, c.goal, c.k, name)
		}
	}
}

func rounds(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}

func checkRandom[S Symbol](t *testing.T, b dispatch.Backend) {
	r := testkit.Rand(1)
	for range rounds(200) {
		m := r.IntN(1 + 1<<r.IntN(10))
		n := max(m-1+r.IntN(2<<r.IntN(11)), 0)
		longest := longestPiece
		if r.IntN(5) == 0 {
			longest = 1 + m/(1+r.IntN(5))
		}
		randomProblem[S](r, n, m).check(t, r, longest, conv.WithBackend(b), conv.WithWorkers(1+r.IntN(2)*r.IntN(5)))
	}
}

func TestAgainstDefinitions(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		checkRandom[byte](t, b)
		checkRandom[rune](t, b)
	})
}

func checkShort[S Symbol](t *testing.T) {
	r, fence := testkit.Rand(2), testkit.NewFence[S](t, 200)
	step := 1
	if testing.Short() {
		step = 5
	}
	for n := range 40 + rounds(110) {
		for m := n % step; m < min(n+2, maxProbes+3); m += step {
			p := randomProblem[S](r, n, m)
			p.text = fence.Place(p.text, r.IntN(4) > 0)
			p.check(t, r, longestPiece)
		}
	}
}

// The text lies against an unreadable page.
func TestEveryShortLength(t *testing.T) {
	checkShort[byte](t)
	checkShort[rune](t)
}

func TestEdges(t *testing.T) {
	text, all, none := []byte("a\x00b"), []int{0, 1, 2, 3}, []int(nil)
	empty, long, any2 := new(Pattern[byte]), New([]byte("abcd")), NewWildcard([]byte("??"), '?')
	for name, c := range map[string][2][]int{
		"empty":                      {Wildcard(text, nil, '?'), all},
		"empty in empty":             {Wildcard(nil, nil, '?'), {0}},
		"empty, counts":              {empty.Mismatches(nil, text), {0, 0, 0, 0}},
		"empty, slack":               {empty.Slack(nil, text, -1), all},
		"empty, k < 0":               {empty.Within(nil, text, -1), none},
		"long":                       {Wildcard(text, []byte("????"), '?'), none},
		"long, counts":               {long.Mismatches([]int{7}, text), none},
		"long, within":               {long.Within([]int{7}, text, math.MaxInt), none},
		"long, slack":                {long.Slack([]int{7}, text, math.MaxInt), none},
		"only wildcards":             {any2.Find(nil, text), {0, 1}},
		"only wildcards, slack":      {any2.Slack(nil, text, 1), {0, 1}},
		"slack < 0":                  {any2.Slack(nil, text, -1), none},
		"zero in the text":           {Wildcard(text, []byte("ab"), '?'), none},
		"zero in the pattern":        {Wildcard(text, []byte{0}, '?'), {1}},
		"zero as the wildcard":       {Wildcard(text, []byte("cb"), 0), {1}},
		"zero without a wildcard":    {New([]byte("cb")).Find(nil, text), none},
		"any number of mismatches":   {New([]byte("xy")).Within(nil, text, math.MaxInt), {0, 1}},
		"any slack":                  {New([]byte("ba")).Slack(nil, text, math.MaxInt), {0, 1}},
		"any slack, but no partner":  {New([]byte("bc")).Slack(nil, text, math.MaxInt), none},
		"no slack":                   {New([]byte("b")).Slack(nil, text, 0), {2}},
		"runes with equal low bytes": {New([]rune{0x161}).Find(nil, []rune{'a', 0x161, -0x9f}), {1}},
	} {
		testkit.Equal(t, c[0], c[1], "%s", name)
	}
}

func TestPatternIsCopied(t *testing.T) {
	symbols := []byte("ab")
	p := New(symbols)
	symbols[0] = 'b'
	testkit.Equal(t, p.Find(nil, []byte("bbab")), []int{2}, "after a change to the symbols")
}

// collision returns a pattern and a text of its length, whose sum of a cost over
// aligned symbols is the target. Symbols are their own ranks.
func collision[S Symbol](sigma int, target int64, cost func(x, y int64) int64) (text, pattern []S) {
	for x := int64(sigma + 1); x > 1; x-- {
		for ; target >= cost(x, 1); target -= cost(x, 1) {
			text, pattern = append(text, S(x)), append(pattern, 1)
		}
	}
	if target != 0 {
		panic("the costs do not reach the target")
	}
	for y := 1; y <= sigma; y++ {
		run := slices.Repeat([]S{S(y)}, 1+max(255-y, 0))
		text, pattern = append(text, run...), append(pattern, run...)
	}
	return text, pattern
}

func checkCollision[S Symbol](t *testing.T, text, pattern []S) {
	t.Helper()
	p, both := NewWildcard(pattern, 0), slices.Concat(text, pattern)
	q := newQuery(both, findWithin, 0, nil)
	q.transform = 0
	testkit.Equal(t, p.run(nil, q), []int{len(text)}, "by transforms")
	testkit.Equal(t, p.Find(nil, both), []int{len(text)}, "as tuned")
}

func TestSumsThatAreMultiplesOfPrimes(t *testing.T) {
	square := func(x, y int64) int64 { return (x - y) * (x - y) }
	for _, prime := range primes[:max(rounds(len(primes)), 1)] {
		text, pattern := collision[byte](254, int64(prime), square)
		checkCollision(t, text, pattern)
		text, pattern = collision[byte](254, 2*int64(prime), func(x, y int64) int64 { return x * y * square(x, y) })
		checkCollision(t, text, pattern)
	}
}

// Only the third prime tells this text from a match.
func TestSumThatIsAMultipleOfTwoPrimes(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a million distinct runes")
	}
	const sigma = 1 << 20
	pattern := make([]rune, 2*sigma)
	for i := range sigma {
		pattern[i], pattern[sigma+i] = rune(i+1), 1 // the most frequent has rank 1
	}
	p, text := New(pattern), slices.Clone(pattern)
	symbols, rest := p.indexed().symbols, int64(primes[0])*int64(primes[1])
	for i := sigma; rest > 0; i++ {
		gap := min(int64(math.Sqrt(float64(rest))), sigma-1)
		text[i], rest = symbols[1+gap], rest-gap*gap
	}
	q := newQuery(slices.Concat(text, pattern), findWithin, 0, nil)
	q.transform = 0
	testkit.Equal(t, p.run(nil, q), []int{len(text)}, "by transforms")
}

// The text is a run of one symbol with a few others, so that offsets are dear to
// scan and the answers follow from where the others are.
func TestLongTextOnManyWorkers(t *testing.T) {
	const slack = 2
	m, r, text := rounds(3000), testkit.Rand(3), slices.Repeat([]byte{'a'}, rounds(rounds(1_200_000))+20_000)
	counts, gaps := make([]int, len(text)-m+1), make([]int, len(text)-m+1)
	for at := 10; at < len(text)-20; at += 10 + r.IntN(4*m) {
		length := 1 + r.IntN(6)
		for j := range length {
			text[at+j] = 'b'
			for i := max(at+j-m+1, 0); i <= min(at+j, len(counts)-1); i++ {
				if counts[i]++; j >= slack && j < length-slack {
					gaps[i]++
				}
			}
		}
		text[at-5] = '?'
	}
	p := NewWildcard(slices.Repeat([]byte{'a'}, m), '?')
	var group sync.WaitGroup
	for _, workers := range []int{1, 2, 64} {
		group.Go(func() {
			run := func(dst []int, g goal, k int) []int {
				q := newQuery(text, g, k, []conv.Option{conv.WithWorkers(workers)})
				q.share = min(q.share, len(counts)/4)
				return p.run(dst, q)
			}
			if !slices.Equal(run(make([]int, len(counts)), countMismatches, 0), counts) ||
				!slices.Equal(run(nil, findWithin, 0), atMost(counts, 0)) ||
				!slices.Equal(run(nil, findWithin, 3), atMost(counts, 3)) ||
				!slices.Equal(run(nil, findWithSlack, slack), atMost(gaps, 0)) {
				t.Errorf("a wrong result on %d workers", workers)
			}
		})
	}
	group.Wait()
}

func TestFarMoreWorkersThanCores(t *testing.T) {
	r := testkit.Rand(4)
	for range 1 + rounds(4) {
		randomProblem[byte](r, 10_000+rounds(20_000), 20).check(t, r, longestPiece, conv.WithWorkers(64))
	}
}

func TestWarmCallsDoNotAllocate(t *testing.T) {
	text, dst := slices.Repeat([]byte("ab"), 2500), make([]int, 5000)
	for _, m := range []int{10, 1000} {
		p := NewWildcard(text[:m], '?')
		testkit.NoAllocations(t, "Find", func() { p.Find(dst, text) })
		testkit.NoAllocations(t, "Mismatches", func() { p.Mismatches(dst, text) })
		testkit.NoAllocations(t, "Within", func() { p.Within(dst, text, 3) })
		testkit.NoAllocations(t, "Slack", func() { p.Slack(dst, text, 3) })
	}
}

func FuzzSearch(f *testing.F) {
	f.Add([]byte("abra?adabra"), []byte("a?ra"), byte('?'), uint64(0))
	f.Add(make([]byte, 200), make([]byte, 70), byte(1), uint64(30))
	f.Fuzz(func(t *testing.T, text, pattern []byte, wildcard byte, seed uint64) {
		p := problem[byte]{text[:min(len(text), 500)], pattern, wildcard, seed%4 > 0}
		p.check(t, testkit.Rand(seed), 1+int(seed%256))
	})
}

// Probes that all saw one symbol would pass every offset, and misjudge the costs.
func TestProbesDoNotKeepPaceWithARepeat(t *testing.T) {
	for _, period := range []string{"ab", "abcd"} {
		for _, copies := range []int{maxProbes, 2 * maxProbes, 10 * maxProbes} {
			if got := New(slices.Repeat([]byte(period), copies)).packed.variety; got != len(period) {
				t.Errorf("the probes of %d times %q see %d symbols", copies, period, got)
			}
		}
	}
}
