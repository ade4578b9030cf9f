/* A spin-weighted spheroidal harmonic. Links gsf-harmonics alone. */
#include <gsf/harmonics.h>
#include <stdio.h>

int main(void)
{
    gsf_error error;
    gsf_harmonic *harmonic;
    if (gsf_harmonic_create(-2, 5, 2, 0.1, &harmonic, &error) != GSF_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    gsf_estimate lambda, value, mixing;
    gsf_harmonic_eigenvalue(harmonic, &lambda, NULL);
    gsf_harmonic_evaluate(harmonic, 1.0, 0, &value, NULL);
    gsf_harmonic_mixing(harmonic, 5, &mixing, NULL);
    printf("lambda = %.15g\nS(1) = %.15g +- %.1g\nb_5 = %.15g\n", lambda.value, value.value,
           value.error, mixing.value);
    gsf_harmonic_free(harmonic);
    return 0;
}
