//go:build native

package benchmarks

// #cgo CXXFLAGS: -O2
// #cgo LDFLAGS: -lntl
// #include <stdlib.h>
// #include "ntl.h"
import "C"

import (
	"fmt"
	"runtime"
	"unsafe"
)

// An ntlJob owns polynomials in NTL's own form, so no conversion is timed.
type ntlJob struct {
	job *C.ntl_job
	n   int
}

func newNTLJob(op polyOperation, p uint32, a, b []uint32) *ntlJob {
	name := C.CString(string(op))
	defer C.free(unsafe.Pointer(name))
	job := C.ntl_prepare(name, C.uint32_t(p), (*C.uint32_t)(&a[0]), (*C.uint32_t)(&b[0]), C.long(len(a)), hugeIndex)
	if job == nil {
		panic("no " + op + " for NTL")
	}
	j := &ntlJob{job, len(a)}
	runtime.AddCleanup(j, func(job *C.ntl_job) { C.ntl_free(job) }, job)
	return j
}

func (j *ntlJob) run() {
	C.ntl_run(j.job)
	runtime.KeepAlive(j)
}

func (j *ntlJob) result() []uint32 {
	terms := make([]uint32, 2*j.n)
	n := C.ntl_result(j.job, (*C.uint32_t)(&terms[0]))
	runtime.KeepAlive(j)
	return terms[:n]
}

func ntlCase(op polyOperation, p uint32, n int) Case {
	return Case{fmt.Sprintf("%s, %s, mod %d", op, terms(n), p), func() []Contender {
		a, b := polyInputs(p, n)
		return []Contender{polyContender("poly", op, p, n), {Name: "NTL", Run: newNTLJob(op, p, a, b).run}}
	}}
}

func init() {
	register(Suite{
		Order: 62, Name: "ntl", Title: "Polynomials beside NTL",
		Method: "The work of the last two tables on `zz_pX`, with 998244353 as its FFT prime. NTL runs `mul`, `InvTrunc`, " +
			"`DivRem`, `BuildFromRoots` and `PowerXMod`. It has no logarithm, square root or exponential of a series, so " +
			"those are plain Newton steps on its truncated products. It is the system's build, and one tuned for the " +
			"CPU may be several times as fast.",
		Cases: []Case{
			ntlCase(polyMul, nttPrime, 1<<19),
			ntlCase(polyInv, nttPrime, 1<<10),
			ntlCase(polyInv, nttPrime, 1<<19),
			ntlCase(polyInv, 1e9+7, 1<<19),
			ntlCase(polyLog, nttPrime, 1<<19),
			ntlCase(polySqrt, nttPrime, 1<<19),
			ntlCase(polyExp, nttPrime, 1<<19),
			ntlCase(polyDivMod, nttPrime, 1<<19),
			ntlCase(polyProduct, nttPrime, 1<<17),
			ntlCase(polyRecurrence, nttPrime, 1<<15),
		},
	})
}
