// This file is butterfly's, and fastlattigo put it here. Each function that has a
// name of Lattigo's stands in for it, and the original has "stock" before its name.

package lintrans

import (
	"github.com/tuneinsight/lattigo/v6/core/rlwe"
	"github.com/tuneinsight/lattigo/v6/ring/ringqp"
)

// loans is the field that Evaluator gains: the polynomials that one call of
// EvaluateMany has borrowed. It is nil outside such a call.
type loans = *[]*ringqp.Poly

// EvaluateMany sets each of outputs to the matching transformation of src. It borrows
// the rotations of src: once the arithmetic is fast, touching fresh memory for them
// can take as long as all the rest.
func (eval Evaluator) EvaluateMany(src *rlwe.Ciphertext, transformations []LinearTransformation, outputs []*rlwe.Ciphertext) error {
	eval.fast = new([]*ringqp.Poly)
	err := eval.stockEvaluateMany(src, transformations, outputs)
	for _, p := range *eval.fast {
		eval.pool.RecycleBuffPolyQP(p)
	}
	return err
}

// PreRotatedCiphertextForDiagonalMatrixMultiplication leaves in rotated the rotation
// of src by each of the steps but 0, and no others.
func (eval Evaluator) PreRotatedCiphertextForDiagonalMatrixMultiplication(levelQ, levelP int, src *rlwe.Ciphertext, digits []ringqp.Poly, steps []int, rotated map[int]*rlwe.Element[ringqp.Poly]) error {
	// Later transformations drop rotations, and loans would keep those alive.
	if eval.fast != nil && len(*eval.fast) == 0 {
		eval.rotateIntoLoans(levelQ, levelP, src, digits, steps, rotated)
	}
	return eval.stockPreRotatedCiphertextForDiagonalMatrixMultiplication(levelQ, levelP, src, digits, steps, rotated)
}

// rotateIntoLoans leaves out any rotation that fails, for Lattigo to try again and
// report, and any whose key has too few moduli to overwrite all of a loan.
func (eval Evaluator) rotateIntoLoans(levelQ, levelP int, src *rlwe.Ciphertext, digits []ringqp.Poly, steps []int, rotated map[int]*rlwe.Element[ringqp.Poly]) {
	params, pool := eval.GetRLWEParameters(), eval.pool.AtLevel(levelQ, levelP)
	for _, step := range steps {
		if step == 0 || rotated[step] != nil {
			continue
		}
		element := params.GaloisElement(step)
		if key, err := eval.CheckAndGetGaloisKey(element); err != nil || key.LevelP() != levelP {
			continue
		}
		first, second := pool.GetBuffPolyQP(), pool.GetBuffPolyQP()
		*eval.fast = append(*eval.fast, first, second)
		rotation := &rlwe.Element[ringqp.Poly]{MetaData: new(rlwe.MetaData), Value: []ringqp.Poly{*first, *second}}
		rotation.IsNTT = params.NTTFlag()
		if eval.AutomorphismHoistedLazy(levelQ, src, digits, element, rotation) == nil {
			rotated[step] = rotation
		}
	}
}
