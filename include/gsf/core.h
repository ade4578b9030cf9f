/** @file
 * Status codes, messages and options: what every stage and both precisions share.
 *
 * Rules of the whole API:
 * - G = c = M = 1, and results are per unit mass of the small body.
 * - A function that can fail returns a gsf_status. Its last argument may be NULL, or a
 *   gsf_error that receives a message naming the cause.
 * - Results come through the pointers just before that. They are set if the status is GSF_OK
 *   or GSF_TOLERANCE_NOT_MET; after any other status a new handle is NULL.
 * - A handle copies what it needs from its arguments and never changes, so threads may share
 *   it. Options change through their setters alone. Every `_free` accepts NULL.
 * - A call leaves the floating-point environment as it found it, and sets off none of its traps.
 *   It needs little stack, and its threads end with it, so a process may fork afterwards.
 */
#ifndef GSF_CORE_H
#define GSF_CORE_H

/** The version of these headers; gsf_version() gives that of the library. */
#define GSF_VERSION "1.2.0"

/** The largest multipole l of a harmonic, a radial solution or a mode sum. */
#define GSF_LMAX 500

/** Marks a function as exported. */
#if defined(__GNUC__)
#define GSF_API __attribute__((visibility("default")))
#else
#define GSF_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/** The outcome of a call. */
typedef enum {
    GSF_OK = 0,                /**< Success. */
    GSF_TOLERANCE_NOT_MET = 1, /**< The best result is set, with its larger error estimate. */
    GSF_INVALID_ARGUMENT = 2,  /**< An argument is NULL, not finite or outside its range. */
    GSF_NO_ORBIT = 3,          /**< No bound or circular geodesic has these elements. */
    GSF_NOT_SUPPORTED = 4,     /**< A meaningful request that the library does not implement. */
    GSF_OUT_OF_REACH = 5,      /**< The numerical method cannot give any result here. */
    GSF_OUT_OF_MEMORY = 6,     /**< An allocation failed. */
    GSF_CANCELLED = 7,         /**< A callback asked to stop. */
    GSF_FILE_ERROR = 8,        /**< A file cannot be read or written. */
    GSF_BAD_DATA = 9           /**< Saved data is foreign, damaged, cut short or too new. */
} gsf_status;

/** Receives the cause of a status other than GSF_OK. Success leaves it untouched. */
typedef struct {
    char message[256]; /**< One line of text, terminated by NUL. */
} gsf_error;

/** The radiation gauge of the reconstructed metric. */
typedef enum {
    GSF_GAUGE_ORG = 0, /**< Outgoing: n^a h_ab = 0; the Hertz potential has spin +2. */
    GSF_GAUGE_IRG = 1  /**< Ingoing: l^a h_ab = 0; the Hertz potential has spin -2. */
} gsf_gauge;

/** A side of the particle's sphere, and the radial solution that lives there. */
typedef enum {
    GSF_SIDE_IN = 0, /**< Inside: the solution that is ingoing at the horizon. */
    GSF_SIDE_UP = 1  /**< Outside: the solution that is outgoing at infinity. */
} gsf_side;

/**
 * The meaning of l in a mode sum. The regularized totals do not depend on it. The force and the
 * redshift of an inclined orbit with a != 0 need the spheroidal basis.
 */
typedef enum {
    GSF_BASIS_SPHEROIDAL = 0, /**< The index of the spheroidal harmonics: the fastest. */
    GSF_BASIS_SPHERICAL = 1   /**< Re-expanded in spin-weighted spherical harmonics. */
} gsf_basis;

/** Where the regularization parameters A and B of the redshift and the force come from. */
typedef enum {
    GSF_REGULARIZATION_ANALYTIC = 0, /**< From the Lorenz-gauge singular field. */
    GSF_REGULARIZATION_MATCHED = 1   /**< Fitted to the retarded modes, with the tail. */
} gsf_regularization;

/** The even dipole of a circular equatorial orbit at a = 0. It is pure gauge on each side. */
typedef enum {
    GSF_FRAME_NONE = 0,          /**< Left out on both sides. */
    GSF_FRAME_BLACK_HOLE = 1,    /**< Zero inside: the hole stays at the origin. */
    GSF_FRAME_CENTRE_OF_MASS = 2 /**< Zero outside: the centre of mass stays there. */
} gsf_frame;

/** The state of a running mode sum. Later releases may append members. */
typedef struct {
    int l;           /**< The multipole being computed. */
    int quad;        /**< 1 while the work is in quadruple precision, else 0. */
    double modes;    /**< The number of modes computed in this precision. */
    double achieved; /**< The relative error reached; infinite before the first estimate. */
    /** About how many seconds are left: 0 while unknown, infinite if the sum will not get there. */
    double remaining;
    /** The relative error to expect after ten more minutes, or at the end of the time budget. */
    double attainable;
} gsf_progress;

/**
 * Is told of progress, on the thread that called the library: after each group of multipoles,
 * and about ten times a second within one. Return 0 to go on, anything else to cancel.
 */
typedef int (*gsf_progress_callback)(const gsf_progress *progress, void *user);

/** The options that decide a result, as it remembers them. */
typedef struct {
    double tolerance;                  /**< The relative tolerance. */
    int lmax;                          /**< The fixed last multipole, or 0. */
    gsf_gauge gauge;                   /**< The gauge. */
    gsf_basis basis;                   /**< The basis of l-modes. */
    gsf_regularization regularization; /**< The source of A and B. */
    gsf_frame frame;                   /**< The even dipole. */
    int escalation;                    /**< 1 if quadruple precision was allowed. */
} gsf_settings;

/** Settings of a computation. Wherever options are taken, NULL means the defaults. */
typedef struct gsf_options gsf_options;

/** The version of the library, as "major.minor.patch". */
GSF_API const char *gsf_version(void);

/** 1 if this build has the quadruple-precision API of gsf/quad.h, else 0. */
GSF_API int gsf_has_quad(void);

/**
 * The kernels in use: "baseline", "avx2" or "avx512". The last two give the same bits. The default
 * is the fastest, and the environment variable GSF_KERNELS, which is read once, picks another. If
 * it names one that is not available, this gives "none", and computations GSF_INVALID_ARGUMENT.
 */
GSF_API const char *gsf_kernels(void);

/** The kernels that this build has and this processor can run, separated by spaces. */
GSF_API const char *gsf_kernels_available(void);

/** A short fixed name for a status, such as "tolerance_not_met". Never NULL. */
GSF_API const char *gsf_status_name(gsf_status status);

/** Creates options that hold the defaults. */
GSF_API gsf_status gsf_options_create(gsf_options **options, gsf_error *error);

/** Frees options. */
GSF_API void gsf_options_free(gsf_options *options);

/** Sets the relative tolerance, 0 < tolerance < 1. Default: 1e-8. */
GSF_API gsf_status gsf_options_set_tolerance(gsf_options *options, double tolerance,
                                             gsf_error *error);

/** Fixes the last multipole of mode sums, 2 to GSF_LMAX. Default: 0, chosen by the library. */
GSF_API gsf_status gsf_options_set_lmax(gsf_options *options, int lmax, gsf_error *error);

/**
 * Sets the largest number of threads, up to 1024. Results do not depend on it, to the bit.
 * Default: 0, which follows OMP_NUM_THREADS, else takes every core that the affinity and the CPU
 * quota allow. Inside a parallel region of the caller's OpenMP it takes one.
 */
GSF_API gsf_status gsf_options_set_threads(gsf_options *options, int threads, gsf_error *error);

/** Sets the gauge. Default: GSF_GAUGE_ORG. */
GSF_API gsf_status gsf_options_set_gauge(gsf_options *options, gsf_gauge gauge, gsf_error *error);

/** Sets the basis of l-modes. Default: GSF_BASIS_SPHEROIDAL. */
GSF_API gsf_status gsf_options_set_basis(gsf_options *options, gsf_basis basis, gsf_error *error);

/** Sets the source of regularization parameters. Default: GSF_REGULARIZATION_ANALYTIC. */
GSF_API gsf_status gsf_options_set_regularization(gsf_options *options,
                                                  gsf_regularization regularization,
                                                  gsf_error *error);

/** Sets the frame of the metric and the force. Default: GSF_FRAME_NONE. */
GSF_API gsf_status gsf_options_set_frame(gsf_options *options, gsf_frame frame, gsf_error *error);

/**
 * Allows (1, the default) or forbids (0) repeating a double-precision computation in quadruple
 * precision when round-off keeps it from the tolerance. Only the multipoles or modes that need it
 * are repeated, at about eight times the cost.
 */
GSF_API gsf_status gsf_options_set_escalation(gsf_options *options, int allowed, gsf_error *error);

/**
 * Sets a time budget in seconds for each call. When it runs out, the call ends with its best result
 * so far and GSF_TOLERANCE_NOT_MET, or with GSF_OUT_OF_REACH if it has none yet. Default: 0, none.
 */
GSF_API gsf_status gsf_options_set_max_time(gsf_options *options, double seconds, gsf_error *error);

/**
 * With 1, a call that the progress callback stops ends like one whose time has run out, and gives
 * GSF_CANCELLED only if it has no result yet. Default: 0, which always gives GSF_CANCELLED.
 */
GSF_API gsf_status gsf_options_set_keep_best(gsf_options *options, int keep, gsf_error *error);

/** Sets the progress callback, or NULL for none, and the pointer that it receives. */
GSF_API gsf_status gsf_options_set_progress(gsf_options *options, gsf_progress_callback callback,
                                            void *user, gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
