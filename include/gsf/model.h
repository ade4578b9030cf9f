/** @file
 * Models: the rates of an orbit, and on request the amplitudes of its strain, interpolated over a
 * box of orbits. They serve inspirals and waveforms in milliseconds. They belong to the stage
 * `inspiral`, and docs/models.md describes them.
 */
#ifndef GSF_MODEL_H
#define GSF_MODEL_H

#include <gsf/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A model. */
typedef struct gsf_model gsf_model;

/** The values of an element from `low` to `high`. The two may be equal. */
typedef struct {
    gsf_real low;  /**< The least. */
    gsf_real high; /**< The greatest. */
} gsf_interval;

/** The orbits of a model: those within the intervals that are `end_gap` above the separatrix. */
typedef struct {
    gsf_interval a;   /**< The spin. */
    gsf_interval p;   /**< The semi-latus rectum. */
    gsf_interval e;   /**< The eccentricity. */
    gsf_interval x;   /**< The cosine of the inclination. */
    gsf_real end_gap; /**< At least 1e-6, or 0 for 1e-4. */
} gsf_box;

/**
 * Builds a model, and refines it until its error on orbits that it did not use meets the tolerance.
 * That refers to the rates, and is relaxed where an inspiral spends little time: within a gap of
 * about 1 from the separatrix. An `amplitude_tolerance` above 0 adds the amplitudes, and refers to
 * the strain as in gsf_waveform_create().
 */
GSF_API gsf_status gsf_model_create(const gsf_box *box, gsf_real amplitude_tolerance,
                                    const gsf_options *options, gsf_model **model,
                                    gsf_error *error);

/** Frees a model. */
GSF_API void gsf_model_free(gsf_model *model);

/** What a model is. The members for the amplitudes are 0 if it has none. */
typedef struct {
    gsf_box box;                  /**< Its orbits. */
    gsf_real tolerance;           /**< That of the rates. */
    gsf_real achieved;            /**< Their error, as the tolerance measures it. */
    gsf_real amplitude_tolerance; /**< That of the amplitudes. */
    gsf_real amplitude_achieved;  /**< Their error, likewise. */
    int orbits;                   /**< The number of orbits whose rates it interpolates. */
    int amplitude_orbits;         /**< The same for the amplitudes. */
    int modes;                    /**< The number of modes (l, m, k, n), without their mirrors. */
} gsf_model_summary;

/** Describes a model. */
GSF_API gsf_status gsf_model_describe(const gsf_model *model, gsf_model_summary *summary,
                                      gsf_error *error);

/** Saves a model in the format of docs/formats.md. An existing file is replaced in one step. */
GSF_API gsf_status gsf_model_save(const gsf_model *model, const char *path, gsf_error *error);

/** Loads one. The status is GSF_TOLERANCE_NOT_MET if the model had not met its tolerances. */
GSF_API gsf_status gsf_model_load(const char *path, gsf_model **model, gsf_error *error);

/**
 * Writes what gsf_model_save() would into `bytes`, which has room for `capacity`, and gives its
 * `size`. With NULL and a capacity of 0 it gives the size alone.
 */
GSF_API gsf_status gsf_model_to_bytes(const gsf_model *model, size_t capacity, void *bytes,
                                      size_t *size, gsf_error *error);

/** Loads a model from such bytes. */
GSF_API gsf_status gsf_model_from_bytes(size_t size, const void *bytes, gsf_model **model,
                                        gsf_error *error);

/**
 * Begins a model that is built in rounds, so that the work can be shared out and kept. In each
 * round, ask which points it wants, compute a sample of each, and refine it with those. It is
 * finished when it wants none. gsf_model_create() does just that.
 */
GSF_API gsf_status gsf_model_begin(const gsf_box *box, gsf_real amplitude_tolerance,
                                   const gsf_options *options, gsf_model **model, gsf_error *error);

/** An orbit that a model wants. */
typedef struct {
    gsf_real a;         /**< The spin. */
    gsf_real p;         /**< The semi-latus rectum. */
    gsf_real e;         /**< The eccentricity. */
    gsf_real x;         /**< The cosine of the inclination. */
    gsf_real tolerance; /**< How accurately. */
    int amplitudes;     /**< 1 for its amplitudes, and 0 for its rates. */
} gsf_model_point;

/** Gives the number of points that a model wants next, and the first `count` of them. */
GSF_API gsf_status gsf_model_wanted(const gsf_model *model, size_t *wanted, size_t count,
                                    gsf_model_point *points, gsf_error *error);

/** The rates or the amplitudes of one point. */
typedef struct gsf_sample gsf_sample;

/** Computes a sample. The point gives the tolerance, and the options the rest. */
GSF_API gsf_status gsf_sample_create(const gsf_model_point *point, const gsf_options *options,
                                     gsf_sample **sample, gsf_error *error);

/** Frees a sample. */
GSF_API void gsf_sample_free(gsf_sample *sample);

/** Writes a sample as bytes that any machine can read, like gsf_model_to_bytes(). */
GSF_API gsf_status gsf_sample_to_bytes(const gsf_sample *sample, size_t capacity, void *bytes,
                                       size_t *size, gsf_error *error);

/**
 * Makes the next model from the bytes of a sample of each wanted point, joined in their order. The
 * status is GSF_TOLERANCE_NOT_MET if that is finished and has not met its tolerances.
 */
GSF_API gsf_status gsf_model_refine(const gsf_model *model, size_t size, const void *bytes,
                                    gsf_model **refined, gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
