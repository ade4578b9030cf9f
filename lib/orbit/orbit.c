/* The orbit handle and its constants. */
#include "orbit/internal.h"

gsf_status gsf__orbit_build(const elements *given, gsf_orbit **orbit, gsf_error *error)
{
    *orbit = NULL;
    orbit_constants constants;
    TRY(gsf__orbit_constants(given, &constants, error));
    gsf_orbit *built = malloc(sizeof *built);
    if (!built)
        return NO_MEMORY();
    *built = (gsf_orbit){.given = *given,
                         .a = (wide)given->a,
                         .e = (wide)given->e,
                         .x = (wide)given->x,
                         .c = constants};
    const gsf_status status = gsf__orbit_oscillations(built, error);
    if (status == GSF_OK)
        *orbit = built;
    else
        gsf_orbit_free(built);
    return status;
}

gsf_status gsf_orbit_create(gsf_real a, gsf_real p, gsf_real e, gsf_real x, gsf_orbit **orbit,
                            gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(orbit);
    return gsf__orbit_build(&(elements){a, p, e, x}, orbit, error);
}

void gsf_orbit_free(gsf_orbit *orbit)
{
    if (!orbit)
        return;
    free(orbit->radial.series);
    free(orbit->polar.series);
    free(orbit);
}

gsf_status gsf_orbit_get(const gsf_orbit *orbit, gsf_orbit_quantity quantity, gsf_estimate *value,
                         gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(orbit);
    REQUIRE_POINTER(value);
    REQUIRE_ENUM(quantity, GSF_ORBIT_Y);
    if (quantity >= GSF_ORBIT_A && quantity <= GSF_ORBIT_X) {
        const widest given[] = {orbit->given.a, orbit->given.p, orbit->given.e, orbit->given.x};
        const real element = (real)given[quantity - GSF_ORBIT_A];
        *value =
            (gsf_estimate){element, (real)WIDEST(fabs)(given[quantity - GSF_ORBIT_A] - element)};
        return GSF_OK;
    }
    const orbit_constants *c = &orbit->c;
    const wide omega_r2 = orbit->e > 0 ? orbit->omega_r * orbit->omega_r
                                       : c->upsilon_r2 / (orbit->gamma * orbit->gamma);
    const wide values[] = {[GSF_ORBIT_ENERGY] = c->energy,
                           [GSF_ORBIT_LZ] = c->lz,
                           [GSF_ORBIT_CARTER] = c->carter,
                           [GSF_ORBIT_OMEGA_R] = orbit->omega_r,
                           [GSF_ORBIT_OMEGA_THETA] = orbit->omega_theta,
                           [GSF_ORBIT_OMEGA_PHI] = orbit->omega_phi,
                           [GSF_ORBIT_Z0] = orbit->z0,
                           [GSF_ORBIT_GAMMA] = orbit->gamma,
                           [GSF_ORBIT_OMEGA_R_SQUARE] = omega_r2,
                           [GSF_ORBIT_Y] = c->lz / WIDE(sqrt)(c->lz * c->lz + c->carter)};

    /* The constants are ill-conditioned near the light ring, the horizon and the separatrix. */
    const wide nearness = horizon_nearness(orbit);
    const wide condition = c->energy * c->energy * c->r1 * nearness * nearness / (1 - orbit->e) +
                           (orbit->e > 0 ? c->r2 / c->gap : 0);
    const wide rounding = 64 * (WIDE_EPSILON * nearness + WIDEST_EPSILON * condition);
    wide bound = rounding * WIDE(fabs)(values[quantity]);
    /* Omega_r^2 passes through zero at the ISCO. */
    const wide cancelled =
        64 * WIDEST_EPSILON * condition * orbit->omega_theta * orbit->omega_theta;
    if (orbit->e == 0 && quantity == GSF_ORBIT_OMEGA_R_SQUARE)
        bound += cancelled;
    if (orbit->e == 0 && quantity == GSF_ORBIT_OMEGA_R && omega_r2 > -cancelled)
        bound += cancelled / (orbit->omega_r + WIDE(sqrt)(cancelled));
    *value = to_estimate((job_value){values[quantity], bound});
    return GSF_OK;
}
