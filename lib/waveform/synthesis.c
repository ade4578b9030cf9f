/*
 * Sums the harmonics of a waveform at many times. Within a block of times the phases are parabolas
 * and the amplitudes are straight lines. A block is halved until that is good enough.
 */
#include "waveform/block.h"
#include "waveform/waveform.h"

/* The relative error of a block on an inspiral from a model. Halving it leaves no visible step. */
#define SMOOTH_BLOCK_ERROR 1e-6

/* The kernel reduces a phase exactly only up to about this size. */
#define LONGEST_TURN 1e6

typedef struct {
    wide phase[3];
    double phase_error[3];
    gsf_estimate s;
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
    gsf__inspiral_at_time(&w->inspiral, t, value);
    for (int i = 0; i < 3; i++) {
        m.phase[i] = value[PATH_RADIAL + i].value;
        m.phase_error[i] = value[PATH_RADIAL + i].error;
    }
    m.s = value[PATH_S];
    m.panel = panel_at(w, m.s.value);
    return m;
}

/* The error of the strain at a moment, apart from that of its block. */
static double error_at(const moment *m)
{
    const panel *p = m->panel;
    return p->error + gsf__model_quality(p, m->s.value).error + dephasing(p, m->phase_error, m->s) +
           16 * DBL_EPSILON * (double)p->count * p->peak;
}

/* The moments of a block: its start, its middle, its end, and one at which to check. */
enum { START, MIDDLE, END, CHECKED, MOMENTS };
static const double places[MOMENTS] = {-1, 0, 1, 0.6};

/* The parabola of a phase through the first three. Its value in the middle is reduced. */
static parabola parabola_of(const moment m[MOMENTS], int i)
{
    const double before = (double)(m[START].phase[i] - m[MIDDLE].phase[i]),
                 after = (double)(m[END].phase[i] - m[MIDDLE].phase[i]);
    return (parabola){(double)WIDE(remainder)(m[MIDDLE].phase[i], 2 * WIDE_PI),
                      (after - before) / 2, (after + before) / 2};
}

static double parabola_change(parabola p, double position)
{
    return position * (p.slope + position * p.curvature);
}

/* The weights of the nodes in the mean of an amplitude, in its slope, and in what those miss. */
typedef struct {
    double mean[PANEL_NODES], slope[PANEL_NODES], bend[PANEL_NODES];
} line_weights;

static line_weights weights_of(const moment m[MOMENTS])
{
    double at[3][PANEL_NODES];
    for (int i = START; i <= END; i++)
        gsf__panel_weights(m->panel, m[i].s.value, at[i]);
    line_weights w = {{0}, {0}, {0}};
    for (int node = 0; node < m->panel->nodes; node++) {
        w.mean[node] = (at[END][node] + at[START][node]) / 2;
        w.slope[node] = (at[END][node] - at[START][node]) / 2;
        w.bend[node] = at[MIDDLE][node] - w.mean[node];
    }
    return w;
}

static cplx weighted(const panel *p, const double *weight, const cplx *value)
{
    cplx sum = 0;
    for (int i = 0; i < p->nodes; i++)
        sum += weight[i] * value[i];
    return sum;
}

static double size_of_parts(cplx z)
{
    return fabs(real_part(z)) + fabs(imag_part(z));
}

/* What the parabolas and the lines of a block may miss. */
static double block_error(const moment m[MOMENTS], const parabola phase[3], const line_weights *w)
{
    const panel *p = m->panel;
    double missed = 0;
    for (const harmonic *h = p->harmonic; h < p->harmonic + p->count && p->nodes > 1; h++) {
        const double plus = size_of_parts(weighted(p, w->bend, h->plus));
        const double cross = size_of_parts(weighted(p, w->bend, h->cross));
        missed += plus > cross ? plus : cross;
    }
    for (int i = 0; i < 3; i++) {
        const double change = (double)(m[CHECKED].phase[i] - m[MIDDLE].phase[i]);
        missed += p->swing[i] * (fabs(change - parabola_change(phase[i], places[CHECKED])) +
                                 4 * DBL_EPSILON * fabs(change));
    }
    return 2 * missed;
}

static double allowed_block_error(const gsf_waveform *w, const moment *m)
{
    const panel *p = m->panel;
    const double share = BLOCK_SHARE * w->tolerance;
    if (!w->inspiral.from_model)
        return fmax(share * p->size, error_at(m) / 100);
    /* No block could mend the rounding of the phases. */
    double allowed = fmin(share, SMOOTH_BLOCK_ERROR) * p->size;
    for (int i = 0; i < 3; i++)
        allowed += 32 * DBL_EPSILON * p->swing[i] * fabs((double)m->phase[i]);
    return allowed;
}

/* The phase of each harmonic follows from that of the one before. */
static void add_harmonics(const panel *p, const line_weights *w, time_block *b)
{
    enum { GROUP = 48 };
    harmonic_adder *add = BEST_KERNEL(add_harmonics);
    block_harmonic group[GROUP];
    for (int i = 0; i < b->count; i++)
        b->wave.re[i] = 1;
    harmonic const none = {0}, *before = &none;
    int filled = 0;
    for (const harmonic *h = p->harmonic; h < p->harmonic + p->count; before = h++) {
        group[filled++] =
            (block_harmonic){{h->n - before->n, h->k - before->k, h->m - before->m},
                             {weighted(p, w->mean, h->plus), weighted(p, w->mean, h->cross)},
                             {weighted(p, w->slope, h->plus), weighted(p, w->slope, h->cross)}};
        if (filled == GROUP || h + 1 == p->harmonic + p->count) {
            add(b, filled, group);
            filled = 0;
        }
    }
}

/* Returns false, and sets nothing, if the times are too far apart. */
static bool sum_block(const gsf_waveform *w, int count, const double *times, gsf_strain *strains)
{
    double low = times[0], high = low;
    for (int i = 1; i < count; i++) {
        low = times[i] < low ? times[i] : low;
        high = times[i] > high ? times[i] : high;
    }
    const double half = (high - low) / 2;
    moment m[MOMENTS];
    for (int i = 0; i < MOMENTS; i++)
        m[i] = i > 0 && half == 0 ? m[0] : moment_at(w, low + half * (1 + places[i]));
    if (m[START].panel != m[END].panel)
        return false;
    const line_weights weights = weights_of(m);
    const parabola phase[3] = {parabola_of(m, 0), parabola_of(m, 1), parabola_of(m, 2)};
    if (fabs(phase[0].slope) + fabs(phase[1].slope) + fabs(phase[2].slope) > LONGEST_TURN)
        return false;
    const double missed = block_error(m, phase, &weights);
    if (half > 0 && missed > allowed_block_error(w, m))
        return false;
    time_block b = {.count = count};
    for (int i = 0; i < count && half > 0; i++)
        b.position[i] = (times[i] - low) / half - 1;
    BEST_KERNEL(set_turns)(&b, phase);
    add_harmonics(m->panel, &weights, &b);
    const double bound = fmax(error_at(&m[START]), error_at(&m[END])) + missed;
    for (int i = 0; i < count; i++)
        strains[i] = (gsf_strain){b.strain[0][i], b.strain[1][i], bound};
    return true;
}

/* The times within `duration` of 0, on the side on which the signal lies. */
static gsf_interval times_within(const gsf_waveform *w, double duration)
{
    return (gsf_interval){w->inspiral.from.heading < 0 ? 0 : -duration,
                          w->inspiral.from.heading > 0 ? 0 : duration};
}

gsf_status gsf_waveform_span(const gsf_waveform *waveform, gsf_real *first, gsf_real *last,
                             gsf_error *error)
{
    REQUIRE_POINTER(waveform);
    REQUIRE_POINTER(first);
    REQUIRE_POINTER(last);
    *first = times_within(waveform, waveform->duration).low;
    *last = times_within(waveform, waveform->duration).high;
    return GSF_OK;
}

static gsf_status evaluate(const gsf_waveform *waveform, bool padded, size_t count,
                           const double *times, gsf_strain *strains, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(waveform);
    REQUIRE_POINTER(times);
    REQUIRE_POINTER(strains);
    const double slack = 1 + 4 * DBL_EPSILON;
    const gsf_interval valid = times_within(waveform, waveform->accepted);
    const double silence = padded && waveform->plunges ? waveform->duration * slack : INFINITY;
    for (size_t i = 0; i < count; i++)
        REQUIRE(times[i] > silence ||
                    (times[i] >= valid.low * slack && times[i] <= valid.high * slack),
                "the time %.17g must be from %.17g to %.17g", times[i], valid.low, valid.high);
    for (size_t done = 0, length = BLOCK; done < count; done += length) {
        const size_t longest = length * 2 < BLOCK ? length * 2 : BLOCK;
        for (length = 0;
             length < longest && done + length < count && times[done + length] <= silence;)
            length++;
        if (length == 0)
            strains[done + length++] = (gsf_strain){0, 0, 0};
        else
            while (!sum_block(waveform, (int)length, times + done, strains + done))
                length = (length + 1) / 2;
    }
    return GSF_OK;
}

gsf_status gsf_waveform_evaluate(const gsf_waveform *waveform, size_t count, const gsf_real *times,
                                 gsf_strain *strains, gsf_error *error)
{
    return evaluate(waveform, false, count, times, strains, error);
}

gsf_status gsf_waveform_evaluate_padded(const gsf_waveform *waveform, size_t count,
                                        const gsf_real *times, gsf_strain *strains,
                                        gsf_error *error)
{
    return evaluate(waveform, true, count, times, strains, error);
}
