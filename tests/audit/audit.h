/* What every family of the audit shares: a case, the library calls that it makes, the verdicts. */
#ifndef GSF_AUDIT_AUDIT_H
#define GSF_AUDIT_AUDIT_H

#include <complex.h>
#include <gsf/gsf.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#define PI 3.14159265358979323846

enum { T, R, THETA, PHI };

typedef struct {
    double a, p, e, x;
} elements;

enum { GRAVITY, ELECTROMAGNETIC, SCALAR };

/* The members of gsf_options. Zero is the default, except for tolerance and escalation. */
typedef struct {
    double tolerance;
    int lmax;
    gsf_gauge gauge;
    gsf_basis basis;
    gsf_regularization regularization;
    bool escalation;
    int field; /* Its spin is 2 - field. */
    gsf_frame frame;
} settings;

/* A value and its uncertainty, with more digits than the double results that it may judge. */
typedef struct {
    long double complex value;
    double error;
} measured;

/* Of each result, its distance from the truth over what the two errors allow. */
typedef struct {
    double *values;
    int count;
} ratio_list;

typedef struct {
    int cases, missed, uncovered, failures;
    int inconclusive; /* Comparisons that passed, but were too blunt to count as results. */
    ratio_list by_oracle, by_symmetry;
    double seconds;
} tally;

typedef struct {
    const char *family;
    int index;
    uint64_t random; /* The state of the generator. */
    double deadline; /* On the clock of cpu_seconds(). */
    double modes;    /* What make_affordable() allowed a sum, or 0. */
    bool verbose;
    tally *tally;
} audit_case;

/* One computation by the library, as gsf-calc would run it. */
typedef struct {
    audit_case *owner;
    const char *command;
    elements elements;
    settings settings;
    char flags[192]; /* Any more that the command line needs. */
    gsf_orbit *orbit;
    gsf_options *options;
    gsf_error error;
    bool missed_tolerance;
} job;

/* job.c */

double cpu_seconds(void);

/* If this fails it says so, and so does every call that is given the job's handles. */
job start_job(audit_case *c, const char *command, elements orbit, settings chosen);
void end_job(job *j);

/*
 * The same job on the mirror image (-a, -x), where phi runs backwards. Its tolerance is `sharper`
 * times tighter, or it would repeat the same arithmetic.
 */
job start_image(const job *j, double sharper);

/* Whether a call of the job gave a result. If not, the audit fails: every input is valid. */
bool succeeded(job *j, gsf_status status);

void add_flag(job *j, const char *name, double value);
void print_command(const job *j);

/* A constant of the job's orbit. */
measured orbit_constant(job *j, gsf_orbit_quantity quantity);

/* The body at a Mino time, given in polar periods. */
gsf_orbit_state state_after(job *j, double periods);

/* measured.c */

measured from_real(gsf_estimate x);
measured from_complex(gsf_complex_estimate z);
measured conjugated(measured z);

/* In units of 2^unit. A long double has the range for most with a unit of 0. */
measured from_scaled(gsf_scaled z, int unit);

measured plus(measured x, measured y);
measured times(measured x, measured y);
measured scaled_by(long double complex factor, measured x);
double real_value(measured x);
double magnitude(measured x);

/* verdict.c */

/* Judges a result of the job. It counts only if the oracle is clearly the sharper of the two. */
void judge(const job *j, const char *name, measured result, measured oracle);

/* Judges a result against one that must equal it, and may be no better known. */
void judge_symmetry(const job *j, const char *name, measured result, measured partner);

void append_ratio(ratio_list *list, double ratio);

#endif
