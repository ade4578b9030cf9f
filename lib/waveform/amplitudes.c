/* The amplitudes of the strain, in either basis. */
#include "orbit/internal.h"

#include <gsf/harmonics.h>
#include <gsf/inspiral.h>

/* H = -2 Z_up/omega^2 */
static gsf_complex_estimate strain_of(const gsf_mode *mode)
{
    const gsf_estimate omega = mode->omega;
    if (fabs(omega.value) <= omega.error)
        return (gsf_complex_estimate){0, 0, omega.error};
    const gsf_scaled z = mode->z_up;
    const double factor = -ldexp(2, z.exponent) / (omega.value * omega.value);
    const double rounding = 2 * omega.error / fabs(omega.value) * hypot(z.re, z.im);
    return (gsf_complex_estimate){factor * z.re, factor * z.im, -factor * (z.error + rounding)};
}

/* The part b_l H of the spheroidal mode j in the spherical one of `index`. */
static gsf_status spherical_term(const gsf_weyl *weyl, double a, gsf_mode_index index, int j,
                                 gsf_complex_estimate *term, gsf_error *error)
{
    const int l = index.l;
    index.l = j;
    gsf_mode mode;
    const gsf_status status = gsf_weyl_modes(weyl, -2, 1, &index, &mode, error);
    if (!has_result(status))
        return status;
    gsf_harmonic *harmonic;
    gsf_estimate b;
    TRY(gsf_harmonic_create(-2, j, index.m, a * mode.omega.value, &harmonic, error));
    gsf_harmonic_mixing(harmonic, l, &b, NULL);
    gsf_harmonic_free(harmonic);
    const gsf_complex_estimate h = strain_of(&mode);
    *term =
        (gsf_complex_estimate){b.value * h.re, b.value * h.im,
                               fabs(b.value) * h.error + (a != 0) * b.error * hypot(h.re, h.im)};
    return GSF_OK;
}

/* Sums over j until two terms in a row, beyond l, are negligible. Gives the relative error. */
static gsf_status spherical_amplitude(const gsf_weyl *weyl, double a, double tolerance,
                                      gsf_mode_index index, gsf_complex_estimate *sum,
                                      double *achieved, gsf_error *error)
{
    TRY(spherical_term(weyl, a, index, index.l, sum, error));
    double largest = hypot(sum->re, sum->im), last[2] = {INFINITY, INFINITY};
    for (int j = max_int(abs(index.m), 2);
         a != 0 && !(last[0] + last[1] <= tolerance * largest / 8); j++) {
        CHECK(j <= GSF_LMAX, GSF_OUT_OF_REACH,
              "the spherical mode l = %d needs spheroidal ones above %d", index.l, GSF_LMAX);
        gsf_complex_estimate term;
        if (j == index.l)
            continue;
        TRY(spherical_term(weyl, a, index, j, &term, error));
        *sum =
            (gsf_complex_estimate){sum->re + term.re, sum->im + term.im, sum->error + term.error};
        largest = fmax(largest, hypot(term.re, term.im));
        last[j % 2] = j > index.l + 1 ? hypot(term.re, term.im) : INFINITY;
    }
    sum->error += a != 0 ? last[0] + last[1] : 0;
    *achieved = fmax(*achieved, relative(sum->error, largest));
    return GSF_OK;
}

static gsf_status spherical_amplitudes(const gsf_weyl *weyl, double a, double tolerance,
                                       size_t count, const gsf_mode_index *indices,
                                       gsf_complex_estimate *amplitudes, gsf_error *error)
{
    double achieved = 0;
    for (size_t i = 0; i < count; i++)
        TRY(spherical_amplitude(weyl, a, tolerance, indices[i], &amplitudes[i], &achieved, error));
    CHECK(achieved <= tolerance, GSF_TOLERANCE_NOT_MET,
          "the relative error %.2g is above the tolerance %.2g", achieved, tolerance);
    return GSF_OK;
}

static gsf_status spheroidal_amplitudes(const gsf_weyl *weyl, size_t count,
                                        const gsf_mode_index *indices,
                                        gsf_complex_estimate *amplitudes, gsf_error *error)
{
    gsf_mode *modes = calloc(count + 1, sizeof *modes);
    const gsf_status status =
        modes ? gsf_weyl_modes(weyl, -2, count, indices, modes, error) : NO_MEMORY();
    for (size_t i = 0; i < count && has_result(status); i++)
        amplitudes[i] = strain_of(&modes[i]);
    free(modes);
    return status;
}

gsf_status gsf_strain_amplitudes(const gsf_orbit *orbit, const gsf_options *options, size_t count,
                                 const gsf_mode_index *indices, gsf_complex_estimate *amplitudes,
                                 gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(indices);
    REQUIRE_POINTER(amplitudes);
    gsf_options settings = gsf__options_or_default(options);
    const double tolerance = settings.tolerance;
    time_budget budget;
    gsf__start_budget(&settings, &budget);
    settings.tolerance /= settings.basis == GSF_BASIS_SPHERICAL ? 8 : 1;
    gsf_weyl *weyl;
    TRY(gsf_weyl_create(orbit, &settings, &weyl, error));
    const gsf_status status = settings.basis == GSF_BASIS_SPHERICAL
                                  ? spherical_amplitudes(weyl, (double)orbit->a, tolerance, count,
                                                         indices, amplitudes, error)
                                  : spheroidal_amplitudes(weyl, count, indices, amplitudes, error);
    gsf_weyl_free(weyl);
    return status;
}
