/* The scattering amplitudes, through the Wronskians that tie the two ends and the two spins. */
#include "draw.h"
#include "families.h"

#include <stdlib.h>

typedef struct {
    measured incidence, reflection;
} waves;

static bool scatter(job *j, int s, gsf_mode_index index, double omega, waves found[2])
{
    gsf_radial *radial;
    bool ok = succeeded(
        j, gsf_radial_create(s, index.l, index.m, j->elements.a, omega, &radial, &j->error));
    for (int side = 0; ok && side < 2; side++) {
        gsf_scattering w = {0};
        ok = succeeded(j, gsf_radial_amplitudes(radial, side, &w, &j->error));
        found[side] = (waves){from_scaled(w.incidence, 0), from_scaled(w.reflection, 0)};
    }
    gsf_radial_free(radial);
    return ok;
}

void audit_scattering(audit_case *c)
{
    const double a = draw_signed_spin(c, 1e-6);
    const int s = draw_below(c, 5) - 2;
    const int l = abs(s) + (int)draw_logarithmic(c, 0.5, 16);
    const gsf_mode_index index = {l, draw_below(c, 2 * l + 1) - l, 0, 0};
    const double size = draw_logarithmic(c, 1e-3, 5);
    const double omega = with_random_sign(c, size);
    job j = start_job(c, "radial", (elements){a, 100, 0, 1}, (settings){.tolerance = 1e-8});
    add_flag(&j, "s", s);
    add_flag(&j, "l", l);
    add_flag(&j, "m", index.m);
    add_flag(&j, "omega", omega);
    waves own[2], other[2];
    if (scatter(&j, s, index, omega, own) && scatter(&j, -s, index, omega, other)) {
        const long double kappa = sqrtl((1.0L - a) * (1.0L + a));
        const long double complex far = 2 * I * omega;
        const measured near = {2 * I * (2 * (1 + kappa) * omega - (long double)a * index.m) +
                                   2 * s * kappa,
                               1e-18 * (size + l)};
        const waves in = own[GSF_SIDE_IN], twin = other[GSF_SIDE_IN];
        judge_symmetry(&j, "in_incidence", scaled_by(far, in.incidence),
                       times(near, own[GSF_SIDE_UP].incidence));
        judge_symmetry(&j, "in_reflection", scaled_by(-far, in.reflection),
                       times(near, conjugated(other[GSF_SIDE_UP].reflection)));
        judge_symmetry(
            &j, "the flux of energy",
            scaled_by(far, times(in.incidence, conjugated(twin.incidence))),
            plus(near, scaled_by(far, times(in.reflection, conjugated(twin.reflection)))));
    }
    end_job(&j);
}
