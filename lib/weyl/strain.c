/* Finds every mode that matters to the strain. */
#include "weyl/strain.h"

#include "summation/series.h"
#include "weyl/spectrum.h"

typedef struct {
    elements orbit;
    widest theta;
} strain_request;

static gsf_status assess(void *context, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    const spectrum *s = context;
    TRY(gsf__spectrum_check(s, table->lmax, error));
    TRY(gsf__job_allocate(result, 1, error));
    double size = 0;
    for (int m = 0; m <= 2; m++) {
        const mode_list *list = list_of(s, 2, m);
        for (size_t i = 0; i < list->count; i++)
            size += modulus(list->mode[i].amplitude[0]) + modulus(list->mode[i].amplitude[1]);
    }
    const sum_error e = gsf__sum_signed_terms(table, 0, 0, result->values);
    *result->values = (job_value){size, e.error};
    include_quality(achieved, e.error, e.noise, size);
    *scale = size;
    return GSF_OK;
}

/* Puts the harmonics after the first value. */
static gsf_status list_harmonics(const spectrum *s, job_result *result, gsf_error *error)
{
    size_t count = 0;
    for (const mode_list *list = s->list; list <= list_of(s, result->lmax, result->lmax); list++)
        count += list->count;
    const job_value size = *result->values;
    free(result->values);
    TRY(gsf__job_allocate(result, 1 + count * HARMONIC_VALUES, error));
    job_value *out = result->values;
    *out++ = size;
    for (int l = 2; l <= result->lmax; l++)
        for (int m = 0; m <= l; m++)
            for (size_t i = 0; i < list_of(s, l, m)->count; i++) {
                const recorded_mode *mode = &list_of(s, l, m)->mode[i];
                const cplx *z = mode->amplitude;
                const real values[HARMONIC_VALUES] = {l,
                                                      m,
                                                      mode->k,
                                                      mode->n,
                                                      real_part(z[0]),
                                                      imag_part(z[0]),
                                                      real_part(z[1]),
                                                      imag_part(z[1])};
                for (int j = 0; j < HARMONIC_VALUES; j++)
                    out++->value = values[j];
            }
    return GSF_OK;
}

DEFINE_JOB(strain)
{
    const strain_request *wanted = request;
    const wide theta = (wide)wanted->theta;
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&wanted->orbit, &orbit, error));
    spectrum s = {.strain = true};
    mode_sum sum;
    gsf_status status = gsf__spectrum_start(orbit, &s, &sum, error);
    sum.modes.field.points = (field_points){.angles = 1, .theta = &theta};
    sum.assess = assess;
    sum.assessor_context = &s;
    if (status == GSF_OK)
        status = gsf__mode_sum(&sum, options, result, error);
    if (status == GSF_OK)
        status = list_harmonics(&s, result, error);
    gsf__spectrum_free(&s);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf__strain_harmonics(const elements *orbit, real theta, const gsf_options *options,
                                 job_result *result, gsf_error *error)
{
    return RUN_JOB(strain, (&(strain_request){*orbit, theta}), options, result);
}
