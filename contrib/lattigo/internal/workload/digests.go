package main

import (
	"crypto/sha256"
	"encoding"
	"fmt"

	"github.com/tuneinsight/lattigo/v6/core/rlwe"
	"github.com/tuneinsight/lattigo/v6/examples"
	"github.com/tuneinsight/lattigo/v6/ring"
	"github.com/tuneinsight/lattigo/v6/schemes/bgv"
	"github.com/tuneinsight/lattigo/v6/schemes/ckks"
)

// digestLogN is high enough for every swap, and for rows of two tiles.
const digestLogN = 10

// printDigests covers each shape of key switch. Equal bytes also show that keys and
// ciphertexts can pass between two builds.
func printDigests() {
	for i, literal := range append(examples.CKKSComplexParams, examples.CKKSRealParams[:4]...) {
		literal.LogN = digestLogN
		circuit(fmt.Sprint("CKKS ", i)).reals(must(ckks.NewParametersFromLiteral(literal)))
	}
	for i, literal := range append(examples.BGVParams, examples.BGVScaleInvariantParams...) {
		literal.LogN = digestLogN
		circuit(fmt.Sprint("BGV ", i)).integers(must(bgv.NewParametersFromLiteral(literal)), i >= len(examples.BGVParams))
	}
	for i, literal := range []rlwe.ParametersLiteral{
		{LogQ: []int{60, 45, 45}, LogP: []int{61, 61}},
		{LogQ: []int{50, 30}, LogP: []int{51}, RingType: ring.ConjugateInvariant},
		{LogQ: []int{55, 40}},
	} {
		for _, literal.NTTFlag = range []bool{false, true} {
			literal.LogN = digestLogN
			circuit(fmt.Sprint("RLWE ", i, " ", literal.NTTFlag)).switches(must(rlwe.NewParametersFromLiteral(literal)))
		}
	}
	circuit("bootstrapping").print("result", newBootstrapping(digestLogN)())
}

// A circuit is the name that its digests are printed under.
type circuit string

func (c circuit) print(step string, value encoding.BinaryMarshaler) {
	fmt.Printf("%x %s %s\n", sha256.Sum256(must(value.MarshalBinary())), c, step)
}

// keys returns evaluation keys that have been marshalled and read back.
func (c circuit) keys(u user, galoisElements []uint64, options ...rlwe.EvaluationKeyParameters) *rlwe.MemEvaluationKeySet {
	written := rlwe.NewMemEvaluationKeySet(u.GenRelinearizationKeyNew(u.secret, options...), u.GenGaloisKeysNew(galoisElements, u.secret, options...)...)
	c.print("secret key", u.secret)
	c.print("public key", u.public)
	c.print("evaluation keys", written)
	read := new(rlwe.MemEvaluationKeySet)
	check(read.UnmarshalBinary(must(written.MarshalBinary())))
	return read
}

func (c circuit) reals(params ckks.Parameters) {
	u := newUser(params)
	eval, a := ckks.NewEvaluator(params, c.keys(u, params.GaloisElements([]int{1, 2}))), u.encryptReals(params)
	for ; a.Level() > 0; check(eval.Rescale(a, a)) {
		c.print("input", a)
		b := must(eval.RotateNew(a, 1))
		c.print("Rotate", b)
		c.print("RotateHoisted", must(eval.RotateHoistedNew(a, []int{1, 2}))[2])
		c.print("constants", must(eval.SubNew(must(eval.MulNew(a, 3)), 0.25)))
		check(eval.MulRelin(a, b, a))
		check(eval.MulRelinThenAdd(b, b, a))
		c.print("MulRelin", a)
	}
	c.print("Decrypt", rlwe.NewDecryptor(params, u.secret).DecryptNew(a))
}

func (c circuit) integers(params bgv.Parameters, scaleInvariant bool) {
	u := newUser(params)
	eval, a := bgv.NewEvaluator(params, c.keys(u, params.GaloisElements([]int{1})), scaleInvariant), u.encryptIntegers(params)
	for range min(a.Level(), 3) {
		c.print("input", a)
		b := must(eval.RotateColumnsNew(a, 1))
		c.print("RotateColumns", b)
		check(eval.MulRelin(a, must(eval.SubNew(b, 5)), a))
		c.print("MulRelin", a)
		check(eval.Rescale(a, a))
	}
	c.print("Decrypt", rlwe.NewDecryptor(params, u.secret).DecryptNew(a))
}

func (c circuit) switches(params rlwe.Parameters) {
	u, element := newUser(params), params.GaloisElement(1)
	for levelP := -1; levelP <= params.MaxLevelP(); levelP++ {
		for _, bits := range []int{0, 16} {
			options := rlwe.EvaluationKeyParameters{LevelP: &levelP, BaseTwoDecomposition: &bits}
			if levelP < 0 && (bits == 0 || params.PCount() > 0) {
				continue // Lattigo needs digits of some kind, and its P if it has one
			}
			eval := rlwe.NewEvaluator(params, c.keys(u, []uint64{element}, options))
			a := rlwe.NewEncryptor(params, u.public).EncryptZeroNew(params.MaxLevel())
			check(eval.Automorphism(a, element, a))
			c.print("Automorphism", a)
			c.print("Decrypt", rlwe.NewDecryptor(params, u.secret).DecryptNew(a))
		}
	}
}
