/* Regularizes your own l-modes. Links gsf-modesum alone. */
#include <gsf/modesum.h>
#include <stdio.h>

int main(void)
{
    /* 3 + 1/(L^2 + 1), whose regularized sum is (pi/2) tanh(pi) = 1.5649405178... */
    enum { LMAX = 40 };
    gsf_estimate modes[LMAX + 1];
    for (int l = 0; l <= LMAX; l++)
        modes[l] = (gsf_estimate){.value = 3 + 1 / ((l + 0.5) * (l + 0.5) + 1), .error = 0};

    /* The series starts at L^0 and goes down in steps of 2. No coefficient is known. */
    gsf_error error;
    gsf_modesum *sum;
    if (gsf_modesum_create(LMAX, modes, 0, 2, 0, NULL, &sum, &error) != GSF_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    gsf_estimate total, b;
    gsf_modesum_total(sum, &total, NULL);
    gsf_modesum_coefficient(sum, 0, &b, NULL);
    printf("sum = %.12f +- %.1g\nB = %.12f +- %.1g\n", total.value, total.error, b.value, b.error);
    gsf_modesum_free(sum);
    return 0;
}
