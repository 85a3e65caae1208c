// What translated kernels take for granted: one type for reals, and Python's arithmetic.
#ifndef FEELBERT_PRELUDE_H
#define FEELBERT_PRELUDE_H

#include <limits.h>
#include <math.h>
#include <stdbool.h>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "-ffast-math and -ffinite-math-only would remove the guards against NaN"
#endif
#if INT_MAX < 2147483647
#error "an int must have at least 32 bits"
#endif

typedef double real;
#define LIBM(name) name  // the function of libm for that type
#define R(number) ((real)(number))

#if defined(FORMULA)
#elif defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define FORMULA static inline __attribute__((always_inline))
#else
#define FORMULA static inline
#endif

#define real_pi R(3.141592653589793)
#define real_tau R(6.283185307179586)

#define real_acos LIBM(acos)
#define real_asin LIBM(asin)
#define real_atan LIBM(atan)
#define real_atan2 LIBM(atan2)
#define real_ceil LIBM(ceil)
#define real_copysign LIBM(copysign)
#define real_cos LIBM(cos)
#define real_exp LIBM(exp)
#define real_expm1 LIBM(expm1)
#define real_fabs LIBM(fabs)
#define real_floor LIBM(floor)
#define real_hypot LIBM(hypot)
#define real_log LIBM(log)
#define real_pow LIBM(pow)
#define real_sin LIBM(sin)
#define real_sqrt LIBM(sqrt)
#define real_tan LIBM(tan)
#define real_tanh LIBM(tanh)

FORMULA bool real_isfinite(real x) { return isfinite(x); }
FORMULA bool real_isinf(real x) { return isinf(x); }
FORMULA bool real_isnan(real x) { return isnan(x); }
FORMULA real real_ulp(real x) { return LIBM(nextafter)(real_fabs(x), INFINITY) - real_fabs(x); }
FORMULA real real_square(real x) { return x * x; }
FORMULA real real_cube(real x) { return x * x * x; }

// Unlike fmin and fmax, these keep the first operand unless the second beats it, even if it is NaN.
FORMULA real real_min(real a, real b) { return b < a ? b : a; }
FORMULA real real_max(real a, real b) { return b > a ? b : a; }
FORMULA int int_min(int a, int b) { return b < a ? b : a; }
FORMULA int int_max(int a, int b) { return b > a ? b : a; }
FORMULA int int_abs(int a) { return a < 0 ? -a : a; }

// Python's % and // round down, and C's round towards zero.
FORMULA int int_modulo(int a, int b) { return a % b != 0 && (a < 0) != (b < 0) ? a % b + b : a % b; }
FORMULA int int_quotient(int a, int b) { return (a - int_modulo(a, b)) / b; }

// A cast of NaN, or of a number that does not fit, would be undefined.
FORMULA int int_of(real x) { return x > R(2e9) ? INT_MAX : x > R(-2e9) ? (int)x : -INT_MAX; }

#endif
