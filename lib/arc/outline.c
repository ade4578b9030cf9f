/* Surveys the arcs of a station. The equation numbers are those of docs/arcs.md. */
#include "arc/outline.h"

/* The light cone of a spheroidal harmonic is a little wider than that of r*. */
#define LIGHT_MARGIN 1.1

/* The digits by which the jumps at the ends of a window and of a taper may exceed the error
 * allowed: their effect at the centre is smaller than they are. */
#define WINDOW_SLACK 5
#define TAPER_SLACK 2

/* A larger margin on the reach takes more nodes, and a smaller one more second tries. */
#define REACH_MARGIN 1.1

/* The part of the harmonics of the motion that needs nodes of its own. The waves' serve the rest.
 */
#define ANOMALY_SHARE 0.3

void gsf__smooth_step(smooth_step step, real at, real value[2])
{
    const real y = 2 * at / step.length - 1;
    real lesser = 0;
    if (y > -1 && y < 1) {
        /* Eq. (3). */
        const real argument = REAL(fabs)(y) / REAL(sqrt)(1 + REAL(sqrt)((1 - y) * (1 + y)));
        lesser = REAL(erfc)(sqrt(step.digits) * argument) / 2;
    }
    value[0] = y > 0 ? lesser : 1 - lesser;
    value[1] = y > 0 ? 1 - lesser : lesser;
}

real gsf__taper(const arc_outline *outline, real t)
{
    real value[2];
    gsf__smooth_step(outline->taper, t > 0 ? t : -t - outline->shape.memory, value);
    return value[0];
}

real gsf__barrier_distance(const gsf_orbit *orbit, const arc_outline *outline, wide r)
{
    const wide ratio = exp_rho(orbit->a, r) / exp_rho(orbit->a, outline->origin.at.position);
    return (outline->l + (real)0.5) * REAL(log)((real)ratio);
}

/* The motion as an observer without angular momentum sees it, were the body on the equator. */
typedef struct {
    double radial, angular; /* Its speeds. */
    double barrier; /* The frequency at which waves leave the barrier there, over l + 1/2. */
} local_motion;

static local_motion local_motion_at(const gsf_orbit *orbit, const radial_place *p)
{
    const double r = (double)p->at.position, a = (double)orbit->a;
    const double delta = (double)horizon_delta(orbit->a, p->at.position);
    const double area = r * r * (r * r + a * a) + 2 * a * a * r, t_rate = (double)p->t_rate;
    return (local_motion){fabs((double)p->at.velocity) * sqrt(area) / (delta * t_rate),
                          (double)orbit->c.total_l * r * r / (t_rate * sqrt(delta)),
                          sqrt(delta) * r * r / area};
}

double gsf__shortest_taper(const station *s, int l, double digits)
{
    const gsf_orbit *orbit = s->modes->orbit;
    const radial_place origin = gsf__radial_place(orbit, NULL, s->radial_anomaly);
    const local_motion v = local_motion_at(orbit, &origin);
    /* The least frequency that the taper must add for the body to radiate, Eq. (4). */
    const double margin = fmax(sqrt(fmax(1 - v.radial * v.radial, 0)) - v.angular, 0.05);
    return 2 * digits / (margin * v.barrier * (l + 0.5));
}

/* The change of r* between two places. */
static double light_time(const gsf_orbit *orbit, const radial_place *from, const radial_place *to)
{
    const double inner = (double)WIDE(fmin)(from->at.position, to->at.position);
    const double outer = (double)WIDE(fmax)(from->at.position, to->at.position);
    const double kappa = (double)horizon_kappa(orbit->a), distance = outer - inner;
    /* Those of the logarithms of r - r+ and r - r-. */
    const double of_outer = log1p(distance / (double)horizon_height(orbit->a, inner));
    const double of_inner = log1p(distance / (inner - 1 + kappa));
    return distance + of_outer + of_inner + (of_outer - of_inner) / kappa;
}

/* What the survey finds on the part of the arcs that lies on one side of the station. */
typedef struct {
    double growth; /* The logarithm of the most that the wrong solution grows, under the taper. */
    double at_ends[2]; /* The same at the ends of a taper: without it and a window, and with a
                          window. */
    double period[2];  /* The least that would do: without a window, and with one. */
} side_findings;

typedef struct {
    smooth_step window;
    side_findings side[2];
    double crossing; /* The fastest change of the barrier distance, where a window would fall. */
    double speed;    /* The highest radial one. */
    double anomaly_rate; /* The highest, by t. */
} findings;

static void note_frequencies(const gsf_orbit *orbit, const radial_place *p, double distance,
                             arc_outline *o, findings *found)
{
    const double t_rate = (double)p->t_rate;
    const turning_rate rate = {(double)(p->at.rate[RATE_PHI] + orbit->polar.mean[RATE_PHI]) /
                                   t_rate,
                               (double)orbit->polar.upsilon / t_rate};
    if (rate.per_turn < o->extreme[0].per_turn)
        o->extreme[0] = rate;
    if (rate.per_turn > o->extreme[1].per_turn)
        o->extreme[1] = rate;
    found->anomaly_rate = fmax(found->anomaly_rate, 1 / (t_rate * (double)p->at.rate[RATE_MINO]));
    found->speed = fmax(found->speed, local_motion_at(orbit, p).radial);
    const double root = sqrt((double)horizon_delta(orbit->a, p->at.position));
    if (distance < 0.75 * found->window.length)
        found->crossing =
            fmax(found->crossing, (o->l + 0.5) * fabs((double)p->at.velocity) / (root * t_rate));
}

static void survey_place(const gsf_orbit *orbit, const radial_place *p, bool end, arc_outline *o,
                         findings *found)
{
    /* One of the two directions has this place in its past. */
    const double taper = log((double)gsf__taper(o, -(real)WIDE(fabs)(p->t)) + DBL_MIN);
    const double signed_distance = (double)gsf__barrier_distance(orbit, o, p->at.position);
    const double distance = fabs(signed_distance);
    side_findings *side = &found->side[signed_distance > 0 ? GSF_SIDE_UP : GSF_SIDE_IN];
    side->growth = fmax(side->growth, distance + taper);
    if (end) {
        real share[2];
        gsf__smooth_step(found->window, (real)distance, share);
        side->at_ends[0] = fmax(side->at_ends[0], distance);
        side->at_ends[1] = fmax(side->at_ends[1], distance + log((double)share[0] + DBL_MIN));
    }
    /* The wrong solution acts outside the light cone, so the next image must lie inside it. */
    const double period = fabs((double)p->t) + LIGHT_MARGIN * light_time(orbit, &o->origin, p);
    for (int windowed = 0; windowed < 2; windowed++)
        if (!windowed || distance < found->window.length)
            side->period[windowed] = fmax(side->period[windowed], period);
    /* Waves with the frequencies of a faster place tunnel through about half of the barrier. */
    if (taper - distance / 2 > -o->shape.digits)
        note_frequencies(orbit, p, distance, o, found);
}

static void survey(const gsf_orbit *orbit, arc_outline *o, findings *found)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        const radial_place future =
            gsf__find_place(orbit, &o->origin, &o->origin, 1, 0, sign * o->shape.taper);
        const radial_place past =
            gsf__find_place(orbit, &o->origin, &future, 1, 0, sign * arc_length(o->shape));
        survey_place(orbit, &future, true, o, found);
        survey_place(orbit, &past, true, o, found);
        const double range = (double)(past.anomaly - o->origin.anomaly);
        const int samples = 16 + (int)(6 * fabs(range));
        for (int i = 0; i < samples; i++) {
            const radial_place p =
                gsf__radial_place(orbit, &o->origin, o->origin.anomaly + range * i / samples);
            survey_place(orbit, &p, false, o, found);
        }
        o->anomalies += fabs(range);
    }
}

/* The logarithm of the factor by which a window lets the terms cancel: what round-off allows. */
static double cancellation_for(double digits)
{
    /* A smaller one takes more frequencies, and a larger one both solutions at more nodes. */
    const double least = 4, most = 14, roundings = 20;
    return fmin(fmax(-log(roundings * LANE_EPSILON) - digits, least), most);
}

/* The window under which the wrong solution grows by exp(c), Eq. (5). */
static smooth_step window_for(double c, double digits)
{
    /* It ends with a jump, which that solution magnifies. */
    const double deeper = digits + 2 * c - WINDOW_SLACK;
    return (smooth_step){c * (c + 2 * deeper) / (c + deeper), deeper};
}

arc_outline gsf__arc_outline(const station *s, int l, arc_shape shape)
{
    const gsf_orbit *orbit = s->modes->orbit;
    arc_outline o = {.l = l,
                     .shape = shape,
                     .origin = gsf__radial_place(orbit, NULL, s->radial_anomaly),
                     .taper = {shape.taper, shape.digits},
                     .period = arc_length(shape),
                     .extreme = {{0, INFINITY}, {0, 0}}};
    const double c = fmax(cancellation_for(shape.digits), s->least_cancellation);
    findings found = {.window = window_for(c, shape.digits)};
    survey(orbit, &o, &found);
    double of_window = 0, growth = 0, at_ends = 0;
    for (int i = 0; i < 2; i++) {
        const side_findings *side = &found.side[i];
        const bool windowed = fmax(side->growth, side->at_ends[0]) > c;
        if (windowed) {
            o.window[i] = found.window;
            of_window = 2 * found.window.digits * found.crossing / found.window.length;
        }
        o.period = fmax(o.period, side->period[windowed]);
        growth = fmax(growth, fmin(side->growth, c));
        at_ends = fmax(at_ends, side->at_ends[windowed]);
    }
    /* The wrong solution magnifies the jump at the end of the taper too. */
    o.taper.digits += fmax(at_ends - TAPER_SLACK, 0);
    o.least_mixing = exp(-shape.digits - growth - 1);
    o.harmonics = orbit->radial.terms * shape.digits / -log(WIDE_EPSILON);
    const double of_taper = 2 * o.taper.digits / o.taper.length;
    const double added = fmax(of_taper, of_window) + 0.3 * fmin(of_taper, of_window);
    /* Beyond the barrier the radial motion shifts the frequency of a wave, by Doppler's effect. */
    const double speed = fmin(found.speed, 0.7), driven = (l + 0.5) * o.extreme[1].per_turn;
    const double of_motion = 0.8 * o.harmonics * found.anomaly_rate;
    o.reach = REACH_MARGIN * hypot((added + speed * driven) / (1 - 0.5 * speed), of_motion);
    o.harmonics *= ANOMALY_SHARE;
    return o;
}

frequency_range gsf__driven_frequencies(const gsf_orbit *orbit, const arc_outline *outline, int m)
{
    /* In the plane of the orbit the modes have azimuthal numbers within `spread` of m x. */
    const double x = (double)orbit->x, big_l = outline->l + 0.5;
    const double spread = sqrt((big_l * big_l - m * m) * (1 - x) * (1 + x));
    frequency_range range = {INFINITY, -INFINITY};
    for (const turning_rate *rate = outline->extreme; rate < outline->extreme + 2; rate++) {
        range.lowest = fmin(range.lowest, m * rate->per_m + (m * x - spread) * rate->per_turn);
        range.highest = fmax(range.highest, m * rate->per_m + (m * x + spread) * rate->per_turn);
    }
    return range;
}

double gsf__sampling_frequency(const gsf_orbit *orbit, const arc_outline *outline)
{
    double widest_range = 0;
    for (int quarter = 0; quarter <= 4; quarter++) {
        const frequency_range range =
            gsf__driven_frequencies(orbit, outline, outline->l * quarter / 4);
        widest_range = fmax(widest_range, range.highest - range.lowest);
    }
    return widest_range + 2 * outline->reach;
}
