// The library from C++, with its handles in unique_ptr.
#include <cmath>
#include <gsf/gsf.h>
#include <iostream>
#include <memory>

int main()
{
    gsf_error error;
    gsf_orbit *made = nullptr;
    gsf_redshift *computed = nullptr;
    gsf_status status = gsf_orbit_create(0.9, 6, 0, 1, &made, &error);
    const std::unique_ptr<gsf_orbit, decltype(&gsf_orbit_free)> orbit(made, gsf_orbit_free);
    if (status == GSF_OK)
        status = gsf_redshift_create(orbit.get(), nullptr, &computed, &error);
    const std::unique_ptr<gsf_redshift, decltype(&gsf_redshift_free)> redshift(computed,
                                                                               gsf_redshift_free);
    if (status != GSF_OK) {
        std::cerr << error.message << '\n';
        return 1;
    }
    gsf_estimate delta_u;
    gsf_redshift_get(redshift.get(), GSF_REDSHIFT_DELTA_U, &delta_u, nullptr);
    std::cout << "C++: Delta U = " << delta_u.value << '\n';
    return std::abs(delta_u.value + 0.2032550190336143) <= delta_u.error ? 0 : 1;
}
