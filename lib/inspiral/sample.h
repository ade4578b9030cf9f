/* The values of one orbit for a table, and the bytes in which they travel. */
#ifndef GSF_SAMPLE_H
#define GSF_SAMPLE_H

#include "core/archive.h"
#include "inspiral/table.h"

#include <gsf/model.h>

typedef struct {
    table_key key;
    cplx value;
} keyed_value;

struct gsf_sample {
    gsf_model_point point;
    double error[ERROR_GROUPS]; /* For amplitudes, relative to their size. */
    list values;                /* Sorted by key. */
};

int gsf__by_key(const void *left, const void *right);

/* Reads the first of some samples into one that is all zero, and moves past it. Free its values. */
gsf_status gsf__read_sample(const unsigned char **bytes, size_t *size, gsf_sample *sample,
                            gsf_error *error);

#endif
