/*
 * The amplitudes that a model keeps. They are in the spherical basis, which does not change along
 * an inspiral. With E = exp(i m phi - i (m precession + k polar + n radial phase)), an amplitude A
 * and its mirror add [A Y(theta) E + conj((-1)^(m+k) A Y(pi - theta) E)]/p to h+ - i hx. Here
 * m >= 0, and k is the azimuthal number in the plane of the orbit, which keeps A smooth at x = 0.
 * What is kept are the B of anomaly.h, with j in the place of n.
 */
#ifndef GSF_SPHERICAL_H
#define GSF_SPHERICAL_H

#include "inspiral/sample.h"

#include <gsf/weyl.h>

/* A key has 16 bits for each of l, m, k and n. */
enum { KEY_OFFSET = 1 << 15 };

static inline table_key key_of_mode(gsf_mode_index mode)
{
    return (table_key)mode.l << 48 | (table_key)mode.m << 32 |
           (table_key)(mode.k + KEY_OFFSET) << 16 | (table_key)(mode.n + KEY_OFFSET);
}

static inline gsf_mode_index mode_of_key(table_key key)
{
    return (gsf_mode_index){(int)(key >> 48), (int)(key >> 32 & 0xffff),
                            (int)(key >> 16 & 0xffff) - KEY_OFFSET,
                            (int)(key & 0xffff) - KEY_OFFSET};
}

/* Whether saved data may have this key in this place. */
static inline bool is_sound_key(table_kind kind, table_key key, size_t place)
{
    const gsf_mode_index mode = mode_of_key(key);
    return kind == RATES_TABLE ? key == place
                               : mode.l >= 2 && mode.l <= GSF_LMAX && mode.m <= mode.l;
}

/* The most that an amplitude adds to the strain in any direction. */
static inline double strain_bound(table_key key, cplx value)
{
    return sqrt((mode_of_key(key).l + 0.5) / PI) * modulus(value);
}

/*
 * What an amplitude adds to the size to which a model's tolerance refers. That is half the size of
 * the quadrupole seen edge on, which leaves half of a waveform's tolerance to its other errors.
 */
static inline double size_share(table_key key, cplx value)
{
    return mode_of_key(key).l == 2 ? 0.15 * modulus(value) : 0;
}

static inline double size_of_sample(const gsf_sample *sample)
{
    const keyed_value *v = sample->values.items;
    double size = 0;
    for (size_t i = 0; i < sample->values.count; i++)
        size += size_share(v[i].key, v[i].value);
    return size;
}

/* Fills a sample that has its point. The options have its tolerance. */
gsf_status gsf__sample_amplitudes(gsf_sample *sample, const gsf_options *options, gsf_error *error);

#endif
