package benchmarks

import (
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
)

func TestTextbookConvolutionsAgree(t *testing.T) {
	for _, kind := range convolutionKinds {
		textbook := kind.textbook
		if textbook == nil {
			textbook = textbookCall(textbookOnline)
		}
		for _, n := range []int{2, 8, 1 << 13} {
			a, b := convolutionInputs(n)
			testkit.Equal(t, kind.ours(a, b)(), textbook(a, b)(), "%s of %d terms", kind.name, n)
		}
	}
	for _, shape := range sparseShapes {
		a, b := sparseInputs(300, shape.mask)
		testkit.Equal(t, must(conv.Sparse(nil, a, b, nttPrime)), textbookSparse(a, b), "%s", shape.name)
	}
}
