/* From the source to an observer in the solar system. docs/waveforms.md defines the axes. */
#include "orbit/internal.h"

#include <gsf/inspiral.h>

gsf_status gsf_view_from_sky(gsf_real sky_theta, gsf_real sky_phi, gsf_real spin_theta,
                             gsf_real spin_phi, gsf_view *view, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(view);
    REQUIRE(sky_theta >= 0 && sky_theta <= PI && spin_theta >= 0 && spin_theta <= PI,
            "the polar angles of the source, %.17g, and of its spin, %.17g, must be from 0 to pi",
            sky_theta, spin_theta);
    REQUIRE(fabs(sky_phi) <= MAX_PHASE && fabs(spin_phi) <= MAX_PHASE,
            "the azimuths of the source, %g, and of its spin, %g, must be within %g of 0", sky_phi,
            spin_phi, MAX_PHASE);
    /* The spin axis along the unit vectors of the sky at the source: outwards, south and east. */
    const double apart = spin_phi - sky_phi, across = sin(spin_theta) * cos(apart);
    const double outwards = sin(sky_theta) * across + cos(sky_theta) * cos(spin_theta);
    const double south = cos(sky_theta) * across - sin(sky_theta) * cos(spin_theta);
    const double east = sin(spin_theta) * sin(apart);
    /* An axis along the line of sight is taken to lean south. */
    const double psi = south == 0 && east == 0 ? PI / 2 : atan2(south, east);
    *view = (gsf_view){atan2(hypot(south, east), -outwards), -PI / 2, psi};
    return GSF_OK;
}

gsf_status gsf_units_of_observer(gsf_real mass, gsf_real mass_ratio, gsf_real distance,
                                 gsf_real redshift, gsf_units *units, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(units);
    REQUIRE(mass >= 1e-100 && mass <= 1e100, "the mass %g must be from 1e-100 to 1e100", mass);
    REQUIRE(mass_ratio >= 0 && mass_ratio <= 1, "the mass ratio %g must be from 0 to 1",
            mass_ratio);
    REQUIRE(distance >= 1e-100 && distance <= 1e100, "the distance %g must be from 1e-100 to 1e100",
            distance);
    REQUIRE(redshift > -1 && redshift <= 1e10, "the redshift %g must be above -1 and at most 1e10",
            redshift);
    /* With the luminosity distance, the expansion only multiplies every mass by 1 + z. */
    const double seen = mass * (1 + redshift);
    *units = (gsf_units){seen * GSF_SOLAR_MASS_SECONDS,
                         mass_ratio * seen * GSF_SOLAR_MASS_GIGAPARSECS / distance};
    return GSF_OK;
}
