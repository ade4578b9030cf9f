/*
 * Sums the harmonics of a waveform at many times. Within a block of times the phases are parabolas
 * and the amplitudes are straight lines. A block is halved until that is good enough.
 */
#include "inspiral/waveform.h"

/* A longer block shares more of its preparation, until it leaves the cache. */
enum { BLOCK = 256, CHUNK = 8 };

/* The part of the tolerance that these approximations may take. */
#define BLOCK_SHARE 0.02

#define MAX_TIME 1e18

typedef struct {
    wide phase[3];
    double phase_error[3], element_error;
    double u;
    const panel *panel;
} moment;

static moment moment_at(const gsf_waveform *w, double t)
{
    moment m = {.panel = w->panel};
    if (!w->evolves) {
        for (int i = 0; i < 3; i++) {
            m.phase[i] = w->phase[i] + w->frequency[i] * t;
            m.phase_error[i] =
                w->frequency_error * fabs(t) + 4 * DBL_EPSILON * (PI + fabs((double)w->phase[i]));
        }
        return m;
    }
    gsf_estimate value[PATH_VALUES];
    m.u = gsf__inspiral_at_time(&w->inspiral, t, value);
    for (int i = 0; i < 3; i++) {
        m.phase[i] = value[PATH_RADIAL + i].value;
        m.phase_error[i] = value[PATH_RADIAL + i].error;
    }
    m.element_error =
        value[PATH_E].error + value[PATH_X].error + value[PATH_P].error / value[PATH_P].value;
    while (m.u < m.panel->last && m.panel + 1 < w->panel + w->panels)
        m.panel++;
    return m;
}

/* Complex numbers for each time of a block, laid out so that loops over them vectorize. */
typedef struct {
    double re[BLOCK], im[BLOCK];
} series;

/* a *= b, or its conjugate if `sign` is -1. */
static void multiply(series *a, const series *b, double sign, int count)
{
    for (int first = 0; first < count; first += CHUNK) {
        double re[CHUNK], im[CHUNK];
        for (int i = 0; i < CHUNK; i++) {
            re[i] =
                a->re[first + i] * b->re[first + i] - sign * a->im[first + i] * b->im[first + i];
            im[i] =
                a->im[first + i] * b->re[first + i] + sign * a->re[first + i] * b->im[first + i];
        }
        for (int i = 0; i < CHUNK; i++) {
            a->re[first + i] = re[i];
            a->im[first + i] = im[i];
        }
    }
}

/* a *= b^power */
static void multiply_by_power(series *a, const series *b, int power, int count)
{
    series square;
    for (int rest = abs(power); rest > 0; rest /= 2) {
        if (rest % 2)
            multiply(a, b, power > 0 ? 1 : -1, count);
        if (rest > 1 && b != &square)
            square = *b;
        if (rest > 1)
            multiply(&square, b = &square, 1, count);
    }
}

typedef struct {
    const panel *panel;
    int count;
    double position[BLOCK];        /* Of each time, from -1 to 1. */
    series turn[3];                /* exp(-i phase) */
    double weight[2][PANEL_NODES]; /* Of the nodes, in the mean of an amplitude and in its slope. */
    double plus[BLOCK], cross[BLOCK];
} block;

static cplx weighted(const panel *p, const double *weight, const cplx *value)
{
    cplx sum = 0;
    for (int i = 0; i < p->nodes; i++)
        sum += weight[i] * value[i];
    return sum;
}

static void add_harmonic(const block *b, const cplx *amplitude, const series *phase,
                         double *restrict sum)
{
    const cplx mean = weighted(b->panel, b->weight[0], amplitude),
               slope = weighted(b->panel, b->weight[1], amplitude);
    for (int first = 0; first < b->count; first += CHUNK)
        for (int j = 0; j < CHUNK; j++) {
            const int i = first + j;
            sum[i] += (real_part(mean) + real_part(slope) * b->position[i]) * phase->re[i] -
                      (imag_part(mean) + imag_part(slope) * b->position[i]) * phase->im[i];
        }
}

/* The phase of each harmonic follows from that of the one before. */
static void add_harmonics(block *b)
{
    series phase = {{0}, {0}};
    for (int i = 0; i < BLOCK; i++)
        phase.re[i] = 1;
    int last[3] = {0};
    for (const harmonic *h = b->panel->harmonic; h < b->panel->harmonic + b->panel->count; h++) {
        const int number[3] = {h->n, h->k, h->m};
        for (int i = 0; i < 3; i++) {
            multiply_by_power(&phase, &b->turn[i], number[i] - last[i], b->count);
            last[i] = number[i];
        }
        add_harmonic(b, h->plus, &phase, b->plus);
        add_harmonic(b, h->cross, &phase, b->cross);
    }
}

/* The moments of a block: its start, its middle, its end, and one at which to check. */
enum { START, MIDDLE, END, CHECKED, MOMENTS };
static const double places[MOMENTS] = {-1, 0, 1, 0.6};

/* The parabola through the first three, less its value in the middle. */
static double phase_change(const moment m[MOMENTS], int i, double position)
{
    const double before = (double)(m[START].phase[i] - m[MIDDLE].phase[i]),
                 after = (double)(m[END].phase[i] - m[MIDDLE].phase[i]);
    return position * (after - before + position * (after + before)) / 2;
}

/* Sets the weights of a block, and returns what its parabolas and lines may miss. */
static double approximate(const moment m[MOMENTS], block *b)
{
    const panel *p = b->panel;
    double at[3][PANEL_NODES], bend[PANEL_NODES], missed = 0;
    for (int i = START; i <= END; i++)
        gsf__panel_weights(p, m[i].u, at[i]);
    for (int node = 0; node < p->nodes; node++) {
        b->weight[0][node] = (at[END][node] + at[START][node]) / 2;
        b->weight[1][node] = (at[END][node] - at[START][node]) / 2;
        bend[node] = at[MIDDLE][node] - b->weight[0][node];
    }
    for (const harmonic *h = p->harmonic; h < p->harmonic + p->count && p->nodes > 1; h++) {
        const cplx plus = weighted(p, bend, h->plus), cross = weighted(p, bend, h->cross);
        missed += fmax(fabs(real_part(plus)) + fabs(imag_part(plus)),
                       fabs(real_part(cross)) + fabs(imag_part(cross)));
    }
    for (int i = 0; i < 3; i++) {
        const double change = (double)(m[CHECKED].phase[i] - m[MIDDLE].phase[i]);
        missed += p->swing[i] * (fabs(change - phase_change(m, i, places[CHECKED])) +
                                 4 * DBL_EPSILON * fabs(change));
    }
    return 2 * missed;
}

/* The error of the strain at a moment, apart from that of its block. */
static double error_at(const moment *m)
{
    const panel *p = m->panel;
    /* An amplitude changes with the elements at most about this fast, relative to the peak. */
    const double sensitivity = 30;
    double dephasing = sensitivity * p->peak * m->element_error;
    for (int i = 0; i < 3; i++)
        dephasing += p->swing[i] > 0 ? p->swing[i] * m->phase_error[i] : 0;
    return p->error + fmin(dephasing, 2 * p->peak) + 16 * DBL_EPSILON * (double)p->count * p->peak;
}

/* Returns false, and sets nothing, if the times are too far apart. */
static bool sum_block(const gsf_waveform *w, int count, const double *times, gsf_strain *strains)
{
    double low = times[0], high = low;
    for (int i = 1; i < count; i++) {
        low = fmin(low, times[i]);
        high = fmax(high, times[i]);
    }
    const double half = (high - low) / 2;
    moment m[MOMENTS];
    for (int i = 0; i < MOMENTS; i++)
        m[i] = i > 0 && half == 0 ? m[0] : moment_at(w, low + half * (1 + places[i]));
    if (m[START].panel != m[END].panel)
        return false;
    block b = {.panel = m->panel, .count = count};
    const double missed = approximate(m, &b);
    if (count > 1 && half > 0 &&
        missed > fmax(BLOCK_SHARE * w->tolerance * b.panel->size, error_at(m) / 100))
        return false;
    for (int k = 0; k < 3; k++) {
        const double middle = (double)WIDE(remainder)(m[MIDDLE].phase[k], 2 * WIDE_PI);
        for (int i = 0; i < count; i++) {
            b.position[i] = half > 0 ? (times[i] - low) / half - 1 : 0;
            const cplx turn = unit_phase(-middle - phase_change(m, k, b.position[i]));
            b.turn[k].re[i] = real_part(turn);
            b.turn[k].im[i] = imag_part(turn);
        }
    }
    add_harmonics(&b);
    const double bound = fmax(error_at(&m[START]), error_at(&m[END])) + missed;
    for (int i = 0; i < count; i++)
        strains[i] = (gsf_strain){b.plus[i], b.cross[i], bound};
    return true;
}

gsf_status gsf_waveform_evaluate(const gsf_waveform *waveform, size_t count, const gsf_real *times,
                                 gsf_strain *strains, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(waveform);
    REQUIRE_POINTER(times);
    REQUIRE_POINTER(strains);
    const double first = waveform->evolves ? 0 : -MAX_TIME,
                 last = waveform->evolves ? waveform->duration : MAX_TIME;
    for (size_t i = 0; i < count; i++)
        REQUIRE(times[i] >= first && times[i] <= last * (1 + 4 * DBL_EPSILON),
                "the time %.17g must be from %g to %.17g", times[i], first, last);
    for (size_t done = 0, length = BLOCK; done < count; done += length) {
        length = length * 2 < BLOCK ? length * 2 : BLOCK;
        length = length < count - done ? length : count - done;
        while (!sum_block(waveform, (int)length, times + done, strains + done))
            length = (length + 1) / 2;
    }
    return GSF_OK;
}
