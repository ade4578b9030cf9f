/*
 * The four routes from a Weyl scalar to a Hertz potential. With p = D^2 + 144 omega^2:
 *
 *     ORG from psi0, IRG from psi4:   P = 8 [(-1)^m D Rc + 6 i s omega R]/p
 *     ORG from psi4:                  P = 32 (-1)^m Dp^4 Rc/p
 *     IRG from psi0:                  P = 2 (-1)^m Delta^2 Dm^4 Delta^2 Rc/p
 *
 * where R is the scalar's radial function and Rc the conjugate of its mirror mode's.
 */
#include "hertz/internal.h"

#include "core/scaled.h"
#include "weyl/constants.h"

/* Dp^4 R_-2 over R_+2 for the normalized solutions. The reverse constant is p over this. */
static cplx raising_constant(const radial_modes *modes, gsf_side side, real d, real p)
{
    const real omega = v_get(modes->omega, 0), kappa = v_get(modes->kappa, 0);
    const real k = v_get(modes->horizon_k, 0);
    if (side == GSF_SIDE_UP)
        return omega == 0 ? d : p / (16 * omega * omega * omega * omega);
    if (k != 0)
        return 16 * make_cplx(2 * kappa, -k) * (kappa * kappa + k * k) * make_cplx(0, k);
    /* The fourth derivative of the horizon series. */
    const real lambda = v_get(modes->lambda, 0) + modes->s + 2, turn = omega * (1 + kappa);
    return make_cplx(lambda, -6 * turn) * make_cplx(lambda + 2, -2 * turn) +
           make_cplx(0, 12 * omega * kappa);
}

gsf_status gsf__inversion(real a, int s, gsf_side side, gsf_gauge gauge, int l, int m, real omega,
                          inversion *result, gsf_error *error)
{
    gsf_radial *radial;
    gsf_estimate lambda;
    TRY(gsf_radial_create(s, l, m, a, omega, &radial, error));
    gsf_radial_eigenvalue(radial, &lambda, NULL);
    gsf_radial_free(radial);
    radial_modes modes = radial_modes_of_hole(s, a);
    modes.m = d_all(m);
    modes.omega = v_all(omega);
    modes.lambda = v_all(lambda.value);
    v_set(&modes.horizon_k, 0, 2 * (1 + horizon_kappa(a)) * omega - (wide)a * m);

    const real d2 = REAL(fmax)(v_get(starobinsky_square(&modes), 0), 0);
    const real d = REAL(sqrt)(d2), p = d2 + 144 * omega * omega;
    /* D^2 is a sum of terms that cancel when a omega is large. */
    const double c = size_of(a * omega), x = size_of(lambda.value) + 6;
    const double d2_error = 16 * LANE_EPSILON * pow(x * x + 12 * c * (abs(m) + c), 2);
    double relative_error = d2_error / (double)p + 16 * LANE_EPSILON;
    if (s == potential_spin(gauge)) {
        *result = (inversion){make_cplx(0, 48 * s * omega / p), 8 * parity(m) * d / p,
                              8 * d2_error / (((double)d + sqrt(d2_error)) * (double)p)};
    } else {
        const cplx raising = raising_constant(&modes, side, d, p);
        const double k = fabs(modes.horizon_k.hi[0]);
        relative_error += side == GSF_SIDE_IN && k > 0 ? 16 * WIDE_EPSILON * size_of(omega) / k : 0;
        *result = (inversion){0, parity(m) * (s < 0 ? 32 * raising / p : 2 / raising), 0};
    }
    result->error += relative_error * (modulus(result->direct) + modulus(result->mirrored));
    return GSF_OK;
}

static gsf_status check_scaled(const gsf_scaled *z, gsf_error *error)
{
    enum { MAX_EXPONENT = 1000000 };
    REQUIRE(size_of(z->re) <= 1e151 && size_of(z->im) <= 1e151 && z->error >= 0 &&
                z->error <= 1e151 && z->exponent >= -MAX_EXPONENT && z->exponent <= MAX_EXPONENT,
            "an amplitude needs parts and an error >= 0 of at most 1e151, and |exponent| <= %d",
            MAX_EXPONENT);
    return GSF_OK;
}

gsf_status gsf__check_amplitude(const gsf_amplitude *mode, gsf_error *error)
{
    TRY(gsf__check_harmonic(2, mode->l, mode->m, error));
    TRY(gsf__check_frequency(mode->omega, error));
    return check_scaled(&mode->z, error);
}

gsf_status gsf_hertz_invert(gsf_real a, int s, gsf_side side, gsf_gauge gauge,
                            const gsf_amplitude *mode, const gsf_scaled *mirror,
                            gsf_scaled *amplitude, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(mode);
    REQUIRE_POINTER(mirror);
    REQUIRE_POINTER(amplitude);
    REQUIRE_ENUM(side, GSF_SIDE_UP);
    REQUIRE_ENUM(gauge, GSF_GAUGE_IRG);
    TRY(check_weyl_spin(s, error));
    TRY(gsf__check_amplitude(mode, error));
    TRY(check_scaled(mirror, error));
    inversion v;
    TRY(gsf__inversion(a, s, side, gauge, mode->l, mode->m, mode->omega, &v, error));

    const gsf_scaled *term[2] = {&mode->z, mirror};
    const cplx factor[2] = {v.direct, v.mirrored};
    const bool counts[2] = {v.direct != 0 &&
                                (mode->z.re != 0 || mode->z.im != 0 || mode->z.error != 0),
                            mirror->re != 0 || mirror->im != 0 || mirror->error != 0};
    const int exponent =
        term[counts[1] && (!counts[0] || mirror->exponent > mode->z.exponent)]->exponent;
    cplx sum = 0;
    real bound = 0;
    for (int i = 0; i < 2; i++) {
        const real scale = counts[i] ? REAL(ldexp)(1, term[i]->exponent - exponent) : 0;
        const cplx z = scale * make_cplx(term[i]->re, i ? -term[i]->im : term[i]->im);
        sum += factor[i] * z;
        bound += v.error * modulus(z) + modulus(factor[i]) * scale * term[i]->error;
    }
    CHECK(isfinite(modulus(sum)) && is_finite(bound), GSF_OUT_OF_REACH,
          "the amplitude overflows: give its size through the exponent");
    *amplitude = make_scaled(sum, bound, exponent);
    return GSF_OK;
}
