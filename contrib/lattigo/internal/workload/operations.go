package main

import (
	"fmt"

	"github.com/tuneinsight/lattigo/v6/circuits/ckks/bootstrapping"
	"github.com/tuneinsight/lattigo/v6/core/rlwe"
	"github.com/tuneinsight/lattigo/v6/examples"
	"github.com/tuneinsight/lattigo/v6/schemes/bgv"
	"github.com/tuneinsight/lattigo/v6/schemes/ckks"
)

// operations has the setup of each operation, by its name and logN.
var operations = map[string]func() func(){
	"BGV 14": func() func() { return multiplyIntegers(examples.BGVParamsN14QP438, false) },
	"BFV 14": func() func() { return multiplyIntegers(examples.BGVScaleInvariantParamsN14QP438, true) },
}

func init() {
	for _, literal := range examples.CKKSComplexParams {
		add := func(name string, operation func(eval *ckks.Evaluator, a, b, out *rlwe.Ciphertext) error) {
			operations[fmt.Sprint(name, " ", literal.LogN)] = func() func() {
				params := must(ckks.NewParametersFromLiteral(literal))
				u := newUser(params)
				keys := rlwe.NewMemEvaluationKeySet(nil)
				if name == "Rotate" {
					keys = rlwe.NewMemEvaluationKeySet(nil, u.GenGaloisKeyNew(params.GaloisElement(1), u.secret))
				} else {
					keys.RelinearizationKey = u.GenRelinearizationKeyNew(u.secret)
				}
				eval, a, b := ckks.NewEvaluator(params, keys), u.encryptReals(params), u.encryptReals(params)
				out := a.CopyNew()
				return func() { check(operation(eval, a, b, out)) }
			}
		}
		add("MulRelin", func(eval *ckks.Evaluator, a, b, out *rlwe.Ciphertext) error { return eval.MulRelin(a, b, out) })
		add("Rotate", func(eval *ckks.Evaluator, a, _, out *rlwe.Ciphertext) error { return eval.Rotate(a, 1, out) })
		add("Rescale", func(eval *ckks.Evaluator, a, _, out *rlwe.Ciphertext) error { return eval.Rescale(a, out) })
	}
	for logN := 10; logN <= 16; logN++ {
		operations[fmt.Sprint("Bootstrap ", logN)] = func() func() {
			bootstrap := newBootstrapping(logN)
			return func() { bootstrap() }
		}
	}
}

// A user has a pair of keys.
type user struct {
	*rlwe.KeyGenerator
	secret *rlwe.SecretKey
	public *rlwe.PublicKey
}

func newUser(params rlwe.ParameterProvider) (u user) {
	u.KeyGenerator = rlwe.NewKeyGenerator(params)
	u.secret, u.public = u.GenKeyPairNew()
	return u
}

func (u user) encryptReals(params ckks.Parameters) *rlwe.Ciphertext {
	values, plain := make([]float64, params.MaxSlots()), ckks.NewPlaintext(params, params.MaxLevel())
	for i := range values {
		values[i] = float64(i%17) / 17
	}
	check(ckks.NewEncoder(params).Encode(values, plain))
	return must(rlwe.NewEncryptor(params, u.public).EncryptNew(plain))
}

func (u user) encryptIntegers(params bgv.Parameters) *rlwe.Ciphertext {
	values, plain := make([]uint64, params.MaxSlots()), bgv.NewPlaintext(params, params.MaxLevel())
	for i := range values {
		values[i] = uint64(i)
	}
	check(bgv.NewEncoder(params).Encode(values, plain))
	return must(rlwe.NewEncryptor(params, u.public).EncryptNew(plain))
}

func multiplyIntegers(literal bgv.ParametersLiteral, scaleInvariant bool) func() {
	params := must(bgv.NewParametersFromLiteral(literal))
	u := newUser(params)
	eval := bgv.NewEvaluator(params, rlwe.NewMemEvaluationKeySet(u.GenRelinearizationKeyNew(u.secret)), scaleInvariant)
	a, b := u.encryptIntegers(params), u.encryptIntegers(params)
	out := a.CopyNew()
	return func() { check(eval.MulRelin(a, b, out)) }
}

// newBootstrapping takes Lattigo's first default set, whose moduli are for logN 16.
// At a lower degree it is not secure, but runs much the same circuit.
func newBootstrapping(logN int) func() *rlwe.Ciphertext {
	set := bootstrapping.N16QP1546H192H32
	set.SchemeParams.LogN, set.BootstrappingParams.LogN = logN, &logN
	params := must(ckks.NewParametersFromLiteral(set.SchemeParams))
	circuit := must(bootstrapping.NewParametersFromLiteral(params, set.BootstrappingParams))
	u := newUser(params)
	worn := u.encryptReals(params)
	worn.Resize(1, 0)
	keys, _, err := circuit.GenEvaluationKeys(u.secret)
	check(err)
	eval := must(bootstrapping.NewEvaluator(circuit, keys))
	return func() *rlwe.Ciphertext { return must(eval.Bootstrap(worn.CopyNew())) }
}
