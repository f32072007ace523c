//go:build native

// A C face for NTL's polynomials modulo a word.

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ntl_job ntl_job;

// ntl_prepare copies n terms of a and b. It returns NULL for an unknown operation.
ntl_job *ntl_prepare(const char *operation, uint32_t p, const uint32_t *a, const uint32_t *b, long n, long index);
void ntl_run(ntl_job *job);
// ntl_result writes the terms of the last result, at most 2n, and returns their number.
long ntl_result(const ntl_job *job, uint32_t *dst);
void ntl_free(ntl_job *job);

#ifdef __cplusplus
}
#endif
