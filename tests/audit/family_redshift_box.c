/*
 * The redshift of any orbit, against boxes of modes and the tail of tail.h. For s = -2 a mode adds
 *
 *     8 Z_in Z_up W/(pi z0 ((-1)^(l+m+k) D + 12 i omega))
 *
 * to <h_uu>, where W is the invariant Wronskian and D the Teukolsky-Starobinsky constant. The sum
 * over n cancels as (r_max/r_min)^l, so this oracle is for small eccentricities.
 */
#include "box.h"
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "results.h"
#include "tail.h"

#include <float.h>

static long double starobinsky_constant(long double lambda, long double c, int m)
{
    const long double shift = c * (m - c);
    return sqrtl(((lambda + 2) * (lambda + 2) + 4 * shift) * (lambda * lambda + 36 * shift) +
                 (2 * lambda + 3) * 48 * c * (2 * c - m) - 144 * c * c);
}

/* Gives W/((-1)^(l+m+k) D + 12 i omega), and its relative error. */
static bool mode_factor(job *j, const gsf_mode_index *index, double omega,
                        long double complex *factor, double *relative)
{
    const double a = j->elements.a, r = j->elements.p;
    gsf_radial *radial;
    gsf_radial_value in, up;
    gsf_estimate lambda;
    const bool ok =
        succeeded(j, gsf_radial_create(-2, index->l, index->m, a, omega, &radial, &j->error)) &&
        succeeded(j, gsf_radial_eigenvalue(radial, &lambda, &j->error)) &&
        succeeded(j, gsf_radial_evaluate(radial, GSF_SIDE_IN, r, &in, &j->error)) &&
        succeeded(j, gsf_radial_evaluate(radial, GSF_SIDE_UP, r, &up, &j->error));
    gsf_radial_free(radial);
    if (!ok)
        return false;
    const measured jump = plus(from_complex(up.dlog), scaled_by(-1, from_complex(in.dlog)));
    const int sign = (index->l + index->m + index->k) % 2 ? -1 : 1;
    const long double d = starobinsky_constant(lambda.value, (long double)a * omega, index->m);
    *factor = unscaled(in.value) * unscaled(up.value) * jump.value /
              ((r * (r - 2.0L) + a * a) * (sign * d + 12 * I * omega));
    *relative = relative_error(in.value) + relative_error(up.value) + jump.error / magnitude(jump) +
                4 * DBL_EPSILON;
    return true;
}

/* Leaves out 8/(pi z0). The errors of the modes are independent. */
static bool add_huu(void *oracle, const mode_list *modes, measured *sum)
{
    long double noise_square = 0;
    for (size_t i = 0; i < modes->count; i++) {
        const gsf_mode *mode = &modes->mode[i];
        const long double complex product = unscaled(mode->z_in) * unscaled(mode->z_up);
        if (product == 0)
            continue;
        long double complex factor;
        double relative;
        if (!mode_factor(oracle, &modes->index[i], frequency_of(mode), &factor, &relative))
            return false;
        const long double complex term =
            (is_own_mirror(&modes->index[i]) ? 1 : 2) * product * factor;
        const long double noise =
            cabsl(term) * (relative + relative_error(mode->z_in) + relative_error(mode->z_up));
        sum->value += creall(term);
        noise_square += noise * noise;
    }
    sum->error += (double)sqrtl(noise_square);
    return true;
}

/* The extrapolation magnifies errors of the l-modes, so each must be far better than the goal. */
static bool huu_from_box(audit_case *c, elements orbit, int lmax, double goal, measured *huu)
{
    job oracle = start_job(c, "mode", orbit, (settings){.tolerance = 1e-15});
    const long double factor =
        8 / (acosl(-1) * creall(orbit_constant(&oracle, GSF_ORBIT_Z0).value));
    box b = {&oracle, -2, 1, add_huu, &oracle, .goal = {1e-5 * goal}};
    lmodes modes = {.lmax = lmax};
    bool ok = oracle.orbit;
    for (int l = 2; ok && l <= lmax; l++) {
        measured term = {0};
        ok = sum_multipole(&b, l, &term);
        modes.value[l] = creall(factor * term.value);
        modes.error[l] = (double)factor * term.error;
    }
    if (ok)
        *huu = regularized_sum(&modes);
    end_job(&oracle);
    return ok;
}

void audit_redshift_box(audit_case *c)
{
    enum { JOBS = 3 };
    const region where = {
        .inclined = 0.7, .eccentric = 0.3, .e_max = 0.25, .gap_min = 0.05, .spin_margin = 1e-6};
    elements orbit = draw_orbit(c, where);
    settings tightest = {.tolerance = 1e-7};
    make_affordable(c, LIKE_REGULARIZED, 1.5e4, &orbit, &tightest);
    /* Near the light ring the l-modes take on their asymptotic form late. */
    const int lmax = (int)(14 - log10(tightest.tolerance) * (1 + 5 / sqrt(orbit.p)) +
                           (is_circular_equatorial(orbit) ? 5 / gap_of(orbit) : 0));
    measured oracle, found[REDSHIFT_QUANTITIES];
    if (!huu_from_box(c, orbit, lmax, tightest.tolerance / orbit.p, &oracle))
        return;
    for (int i = 0; i < JOBS; i++) {
        job j = start_job(c, "redshift", orbit, draw_local_settings(c, orbit, tightest.tolerance));
        if (compute_redshift(&j, found))
            judge(&j, "huu_reconstructed", found[GSF_REDSHIFT_HUU_RECONSTRUCTED], oracle);
        end_job(&j);
    }
}
