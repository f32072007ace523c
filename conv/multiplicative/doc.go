// Package multiplicative computes convolutions whose indices combine by
// multiplication and divisibility, and the transforms behind them.
//
// All inputs of a call have one length n, up to [conv.MaxLen], and so has the
// result. Empty inputs give an empty result. Except in [ModN], a slice holds an
// arithmetic function: a[i] is f(i), a[0] is ignored, and c[0] is 0.
//
// Any modulus from 1 will do. The errors are [conv.ErrModulus],
// [conv.ErrLength] and [conv.ErrTooLarge], and those that a function names.
//
// The rules of package conv hold for dst, overlap, unreduced values and
// allocation. Each function names the options that apply, and ignores the others.
package multiplicative
