package arm64

import (
	"fmt"
	"strings"

	"github.com/butterfly/butterfly/gen/ir"
)

// An instruction is a NEON encoding with its register fields still zero.
type instruction struct {
	// syntax has %d for the destination and for each register read.
	syntax  string
	word    uint32
	latency int
	// accumulates is set if the destination is also the first argument.
	accumulates bool
}

// Latencies, as on Neoverse cores.
const (
	simpleLatency   = 2
	multiplyLatency = 4
	loadLatency     = 6
)

// Integer instructions on 32-bit lanes. Those that exist for 64-bit lanes take
// them through onLanes.
var (
	add      = threeSame("add", 0x4ea08400)
	sub      = threeSame("sub", 0x6ea08400)
	umin     = threeSame("umin", 0x6ea06c00)
	cmhi     = threeSame("cmhi", 0x6ea03400)
	cmgt     = threeSame("cmgt", 0x4ea03400)
	ushl     = threeSame("ushl", 0x6ea04400)
	shsub    = threeSame("shsub", 0x4ea02400)
	urhadd   = threeSame("urhadd", 0x6ea01400)
	zip1     = threeSame("zip1", 0x4e803800)
	zip2     = threeSame("zip2", 0x4e807800)
	uzp1     = threeSame("uzp1", 0x4e801800)
	uzp2     = threeSame("uzp2", 0x4e805800)
	trn1     = threeSame("trn1", 0x4e802800)
	trn2     = threeSame("trn2", 0x4e806800)
	rev64    = instruction{syntax: "rev64 v%d.4s, v%d.4s", word: 0x4ea00800, latency: simpleLatency}
	mul      = threeSame("mul", 0x4ea09c00).slow()
	mls      = threeSame("mls", 0x6ea09400).slow().accumulating()
	sqdmulh  = threeSame("sqdmulh", 0x4ea0b400).slow()
	sqrdmulh = threeSame("sqrdmulh", 0x6ea0b400).slow()

	umull  = arranged("umull", 0x2ea0c000, "2d", "2s").slow()
	umull2 = arranged("umull2", 0x6ea0c000, "2d", "4s").slow()
	umlal  = arranged("umlal", 0x2ea08000, "2d", "2s").accumulating() // forwards its sum early
	umlal2 = arranged("umlal2", 0x6ea08000, "2d", "4s").accumulating()
)

// Bitwise instructions, and those on floats, which take doubles through onLanes.
var (
	and = arranged("and", 0x4e201c00, "16b", "16b")
	orr = arranged("orr", 0x4ea01c00, "16b", "16b")
	eor = arranged("eor", 0x6e201c00, "16b", "16b")

	fadd = threeSame("fadd", 0x4e20d400)
	fsub = threeSame("fsub", 0x4ea0d400)
	fmul = threeSame("fmul", 0x6e20dc00).slow()
	fdiv = threeSame("fdiv", 0x6e20fc00).slow()
	fmla = threeSame("fmla", 0x4e20cc00).slow().accumulating()
	fmls = threeSame("fmls", 0x4ea0cc00).slow().accumulating()

	fcvtzs = instruction{syntax: "fcvtzs v%d.4s, v%d.4s", word: 0x4ea1b800, latency: multiplyLatency}
)

func arranged(name string, word uint32, result, source string) instruction {
	syntax := fmt.Sprintf("%s v%%d.%s, v%%d.%s, v%%d.%[3]s", name, result, source)
	return instruction{syntax: syntax, word: word, latency: simpleLatency}
}

func threeSame(name string, word uint32) instruction { return arranged(name, word, "4s", "4s") }

func (in instruction) slow() instruction {
	in.latency = multiplyLatency
	return in
}

func (in instruction) accumulating() instruction {
	in.accumulates = true
	return in
}

func (in instruction) onLanes(bits int) instruction {
	if bits == 64 {
		in.syntax = strings.ReplaceAll(in.syntax, ".4s", ".2d")
		in.word |= 1 << 22
	}
	return in
}

func ext(bytes int) instruction {
	in := arranged("ext", 0x6e000000|uint32(bytes)<<11, "16b", "16b")
	in.syntax += fmt.Sprint(", #", bytes)
	return in
}

func shl(laneBits, bits int) instruction {
	return shift("shl", 0x4f005400|uint32(laneBits+bits)<<16, laneBits, bits)
}

func ushr(laneBits, bits int) instruction {
	return shift("ushr", 0x6f000400|uint32(2*laneBits-bits)<<16, laneBits, bits)
}

func shift(name string, word uint32, laneBits, bits int) instruction {
	arrangement := map[int]string{32: "4s", 64: "2d"}[laneBits]
	syntax := fmt.Sprintf("%s v%%d.%s, v%%d.%[2]s, #%d", name, arrangement, bits)
	return instruction{syntax: syntax, word: word, latency: simpleLatency}
}

// encode prints an instruction on its registers: destination, then sources.
func (t *Target) encode(in instruction, places []ir.Place) {
	fields := []int{0, 5, 16}
	word, syntax := in.word, in.syntax
	for i, p := range places {
		if p.OnStack || p.Index >= vectorRegisters {
			panic(fmt.Sprintf("%s cannot take %+v", in.syntax, p))
		}
		word |= uint32(p.Index) << fields[i]
		syntax = strings.Replace(syntax, "%d", fmt.Sprint(p.Index), 1)
	}
	t.line("WORD $0x%08x // %s", word, syntax)
}
