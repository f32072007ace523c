//go:build native

#include "ntl.h"

#include <NTL/lzz_pX.h>

#include <climits>
#include <map>
#include <string>

#ifdef __GLIBC__
#include <malloc.h>

// NTL allocates on every call. Keeping freed memory spares it the page faults,
// as our scratch does for us. This holds for all native code in the process.
[[gnu::constructor]] static void keep_freed_memory() {
	mallopt(M_ARENA_MAX, 1);
	mallopt(M_MMAP_MAX, 0);
	mallopt(M_TRIM_THRESHOLD, INT_MAX);
}
#endif

using namespace NTL;

struct ntl_job {
	// NTL keeps its modulus for each thread, and goroutines change threads.
	zz_pContext context;
	zz_pX (*operation)(const ntl_job &);
	zz_pX a, b, result;
	long n, index;
};

namespace {

// The series below have n terms, and the constant term 1, or 0 for an exponent.

zz_pX logarithm(const zz_pX &f, long n) {
	zz_pX g = MulTrunc(diff(f), InvTrunc(f, n), n - 1) << 1;
	long p = zz_p::modulus();
	vec_zz_p inverses(INIT_SIZE, n + 1, zz_p(1));
	for (long i = 2; i <= deg(g); i++) {
		inverses[i] = -inverses[p % i] * (p / i);
		g[i] *= inverses[i];
	}
	return g;
}

zz_pX exponential(const zz_pX &f, long n) {
	if (n == 1) return zz_pX(1);
	long m = (n + 1) / 2;
	zz_pX g = exponential(f, m);
	return g + (MulTrunc(g, (trunc(f, n) - logarithm(g, n)) >> m, n - m) << m);
}

zz_pX root(const zz_pX &f, long n) {
	if (n == 1) return zz_pX(1);
	long m = (n + 1) / 2;
	zz_pX g = root(f, m);
	return g + (MulTrunc(InvTrunc(2 * g, n - m), (trunc(f, n) - SqrTrunc(g, n)) >> m, n - m) << m);
}

// The coefficients are a, and the initial terms b.
zz_pX recurrence(const ntl_job &j) {
	zz_pXModulus characteristic(zz_pX(INIT_MONO, j.n) - reverse(j.a, j.n - 1));
	return zz_pX(project(j.b.rep, PowerXMod(j.index, characteristic)));
}

const std::map<std::string, zz_pX (*)(const ntl_job &)> operations = {
	{"Mul", [](const ntl_job &j) { return j.a * j.b; }},
	{"Inv", [](const ntl_job &j) { return InvTrunc(j.a, j.n); }},
	{"Log", [](const ntl_job &j) { return logarithm(j.a, j.n); }},
	{"Sqrt", [](const ntl_job &j) { return root(j.a, j.n); }},
	{"Exp", [](const ntl_job &j) { return exponential(j.b, j.n); }},
	{"Pow", [](const ntl_job &j) { return exponential(j.index * logarithm(j.a, j.n), j.n); }},
	{"Product", [](const ntl_job &j) { return BuildFromRoots(VectorCopy(j.b, j.n)); }},
	{"Recurrence", recurrence},
	{"DivMod", [](const ntl_job &j) {
		zz_pX q, rem;
		DivRem(q, rem, j.a, trunc(j.b, j.n / 2));
		return rem;
	}},
};

zz_pX polynomial(const uint32_t *terms, long n) {
	zz_pX f;
	f.SetLength(n);
	for (long i = 0; i < n; i++) f[i] = terms[i];
	f.normalize();
	return f;
}

} // namespace

ntl_job *ntl_prepare(const char *operation, uint32_t p, const uint32_t *a, const uint32_t *b, long n, long index) {
	auto found = operations.find(operation);
	if (found == operations.end()) return nullptr;
	zz_pContext context = (p - 1) % (2 * n) == 0 ? zz_pContext(INIT_USER_FFT, p) : zz_pContext(p);
	context.restore();
	return new ntl_job{context, found->second, polynomial(a, n), polynomial(b, n), zz_pX(), n, index};
}

void ntl_run(ntl_job *job) {
	job->context.restore();
	job->result = job->operation(*job);
}

long ntl_result(const ntl_job *job, uint32_t *dst) {
	for (long i = 0; i <= deg(job->result); i++) dst[i] = rep(job->result[i]);
	return deg(job->result) + 1;
}

void ntl_free(ntl_job *job) { delete job; }
