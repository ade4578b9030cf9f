/* Prepares radii for the solver, and checks that a request is within its reach. */
#include "radial/radius.h"

gsf_status gsf__check_frequency(real omega, gsf_error *error)
{
    REQUIRE(omega == 0 || (size_of(omega) >= MIN_FREQUENCY && size_of(omega) <= MAX_FREQUENCY),
            "omega = %g must be 0, or from %g to %d in size", (double)omega, MIN_FREQUENCY,
            MAX_FREQUENCY);
    return GSF_OK;
}

radius gsf__radius(wide a, wide r)
{
    const wide kappa = horizon_kappa(a), height = horizon_height(a, r), depth = r - 1 + kappa;
    const wide delta = height * depth;
    /* ln((r - r+)/(r - r-))/kappa, without cancellation far away or close to the horizon. */
    const wide logarithm = -WIDE(log1p)(2 * kappa / height) / kappa;
    return (radius){.height = lane_scalar_of(height),
                    .r = lane_scalar_of(r),
                    .delta = lane_scalar_of(delta),
                    .inverse_delta = lane_scalar_of(1 / delta),
                    .log_slope = lane_scalar_of(2 * (r - 1) / delta),
                    .of_omega = lane_scalar_of((r + 1 + kappa) / depth),
                    .tortoise = lane_scalar_of(r + logarithm + WIDE(log)(delta / 4)),
                    .twist = lane_scalar_of(a * logarithm / 2)};
}

gsf_status gsf__check_horizon_waves(double kappa, double horizon_k, double height, gsf_error *error)
{
    const double most = 1e6;
    /* Int K(r+) dr/Delta is at most K(r+)/height. */
    if (fabs(horizon_k) <= most * height)
        return GSF_OK;
    const double radians = fabs(horizon_k) * log1p(2 * kappa / height) / (2 * kappa);
    CHECK(radians <= most, GSF_OUT_OF_REACH,
          "at %g from the horizon of so nearly extremal a hole, the wave has turned by %.2g "
          "radians, above the limit of %g",
          height, radians, most);
    return GSF_OK;
}
