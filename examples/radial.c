/* The radial solutions of a mode whose values leave the range of a double. */
#include <gsf/radial.h>
#include <stdio.h>

int main(void)
{
    gsf_error error;
    gsf_radial *radial;
    gsf_status status = gsf_radial_create(-2, 150, 1, 0.9, 0.01, &radial, &error);
    for (int side = GSF_SIDE_IN; side <= GSF_SIDE_UP && status == GSF_OK; side++) {
        gsf_radial_value v;
        status = gsf_radial_evaluate(radial, (gsf_side)side, 10, &v, &error);
        if (status == GSF_OK)
            printf("%s: R = (%.12g %+.12g i) 2^%d, R'/R = %.12g %+.12g i\n",
                   side == GSF_SIDE_IN ? "In" : "Up", v.value.re, v.value.im, v.value.exponent,
                   v.dlog.re, v.dlog.im);
    }
    if (status != GSF_OK)
        fprintf(stderr, "%s\n", error.message);
    gsf_radial_free(radial);
    return status != GSF_OK;
}
