/** @file
 * Mode-sum regularization of any sequence.
 *
 * With L = l + 1/2 the modes are taken to behave for large l as
 *
 *     X_l = c_0 L^power + c_1 L^(power - step) + c_2 L^(power - 2 step) + ...
 *
 * The regularized sum runs over l >= 0 and subtracts every term from L^-1 upwards. Coefficients
 * that the caller does not give are fitted, and the fitted tail is summed to infinity.
 * Reference: Keidl, Shah, Friedman, Kim and Price, arXiv:1004.2276, Sec. III B 2.
 */
#ifndef GSF_MODESUM_H
#define GSF_MODESUM_H

#include <gsf/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A regularized sequence. */
typedef struct gsf_modesum gsf_modesum;

/**
 * Regularizes the modes X_0 to X_lmax, 2 <= lmax <= 10000, whose errors are taken to be
 * independent. -8 <= power <= 8 and step is 1 or 2. The first `count` coefficients, at most 16,
 * are `known` (NULL if count is 0). With too few modes for a fit the errors are infinite.
 */
GSF_API gsf_status gsf_modesum_create(int lmax, const gsf_estimate *modes, int power, int step,
                                      size_t count, const gsf_estimate *known,
                                      gsf_modesum **modesum, gsf_error *error);

/** Frees a sequence. */
GSF_API void gsf_modesum_free(gsf_modesum *modesum);

/** Gives the regularized sum, with the fit whose estimated error is least. */
GSF_API gsf_status gsf_modesum_total(const gsf_modesum *modesum, gsf_estimate *total,
                                     gsf_error *error);

/** Gives the coefficient c_k, 0 <= k < 32, known or fitted. */
GSF_API gsf_status gsf_modesum_coefficient(const gsf_modesum *modesum, int k,
                                           gsf_estimate *coefficient, gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
