/* Linearizes the equations of an inspiral along its track, and carries errors through them. */
#include "inspiral/path_error.h"

/* The step of a finite difference. Three digits of a derivative will do. */
#define DIFFERENCE 1e-4

static gsf_status slopes_of(const path_equations *p, double s, const gapped_orbit *orbit,
                            flux_response *r, double q[FLUX_FUNCTIONS], double slope[PATH_VALUES],
                            gsf_error *error)
{
    TRY(gsf__flux_response(orbit, r, error));
    p->law.at(p->law.context, u_along(&p->from, s), orbit, q);
    gsf__path_slopes(&p->from, s, r, q, slope);
    return GSF_OK;
}

static void set_difference(const double *moved, const double *base, double step,
                           double derivative[UNKNOWNS])
{
    for (int v = 0; v < UNKNOWNS; v++)
        derivative[v] = (moved[v] - base[v]) / step;
}

static gsf_status linearize_at(const path_equations *p, const double *y, flux_response *r,
                               linear_station *out, gsf_error *error)
{
    const double s = y[PATH_S];
    const gapped_orbit orbit = gsf__path_orbit(&p->from, s, y[PATH_E], y[PATH_X]);
    double q[FLUX_FUNCTIONS], moved[PATH_VALUES];
    *out = (linear_station){0};
    TRY(slopes_of(p, s, &orbit, r, q, out->slope, error));
    out->p_by_element[PATH_E] = r->below.by_e;
    out->p_by_element[PATH_X] = r->below.by_x;
    for (int v = 0; v < PATH_S; v++)
        out->rounding[v] = gsf__response_rounding(&orbit, r, v == PATH_E) * fabs(out->slope[v]);
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        double raised[FLUX_FUNCTIONS] = {q[0], q[1], q[2]};
        raised[i] += DIFFERENCE;
        gsf__path_slopes(&p->from, s, r, raised, moved);
        set_difference(moved, out->slope, DIFFERENCE, out->by_function[i]);
    }
    /* Each step is away from the nearer end of the element's range. */
    for (int v = PATH_E; v <= PATH_X; v++) {
        if (!uses_function(&orbit, v == PATH_E ? FLUX_OF_J_R : FLUX_OF_PLANE))
            continue;
        gapped_orbit beside = orbit;
        double *element = v == PATH_E ? &beside.e : &beside.x;
        const double step = *element > 0.5 ? -DIFFERENCE : DIFFERENCE;
        *element += step;
        TRY(slopes_of(p, s, &beside, r, q, moved, error));
        set_difference(moved, out->slope, step, out->by_element[v]);
    }
    return GSF_OK;
}

gsf_status gsf__linearize(const path_equations *p, linear_path *linear, gsf_error *error)
{
    flux_response r = {0};
    for (int j = 0; j < linear->track.count; j++)
        TRY(linearize_at(p, linear->track.station[j].value, &r, &linear->station[j], error));
    return GSF_OK;
}

static double rate_in_time(const linear_station *at, int variable)
{
    return at->slope[variable] / at->slope[PATH_T];
}

/* Adds a signed change of the variables at station j. */
static void add_change(const linear_path *linear, int j, const double change[PATH_VALUES],
                       path_errors *sum)
{
    const linear_station *at = &linear->station[j];
    const double shift = change[PATH_T] / at->slope[PATH_T];
    for (int v = 0; v < PATH_VALUES; v++) {
        sum->of[AT_GAP][j][v] += fabs(change[v]);
        sum->of[AT_TIME][j][v] += fabs(change[v] - at->slope[v] * shift);
    }
}

static double linear_slope(const linear_station *at, int function, double of_function,
                           const double *change, int v)
{
    return at->by_function[function][v] * of_function + at->by_element[PATH_E][v] * change[PATH_E] +
           at->by_element[PATH_X][v] * change[PATH_X];
}

/* Heun's method, from one station to the next. */
void gsf__add_effect(const linear_path *linear, int function, const double change[MAX_STATIONS],
                     path_errors *sum)
{
    const station *place = linear->track.station;
    double effect[PATH_VALUES] = {0};
    for (int j = 1; j < linear->track.count; j++) {
        const linear_station *to = &linear->station[j], *from = to - 1;
        const double h = place[j].value[PATH_S] - place[j - 1].value[PATH_S];
        double before[UNKNOWNS], guess[UNKNOWNS];
        for (int v = 0; v < UNKNOWNS; v++) {
            before[v] = linear_slope(from, function, change[j - 1], effect, v);
            guess[v] = effect[v] + h * before[v];
        }
        for (int v = 0; v < UNKNOWNS; v++)
            effect[v] += h * (before[v] + linear_slope(to, function, change[j], guess, v)) / 2;
        effect[PATH_P] =
            to->p_by_element[PATH_E] * effect[PATH_E] + to->p_by_element[PATH_X] * effect[PATH_X];
        add_change(linear, j, effect, sum);
    }
}

void gsf__add_distance(const linear_path *linear, const track *other, path_errors *sum)
{
    for (int j = 1; j < other->count; j++) {
        double change[PATH_VALUES];
        for (int v = 0; v < PATH_VALUES; v++)
            change[v] = other->station[j].value[v] - linear->track.station[j].value[v];
        add_change(linear, j, change, sum);
    }
}

/* These errors of the variables are independent, so nothing cancels at a given time. */
static void add_rounding(const linear_path *linear, const double of_fit[PATH_VALUES],
                         path_errors *errors)
{
    double sum[PATH_VALUES] = {0};
    for (int j = 1; j < linear->track.count; j++) {
        const linear_station *at = &linear->station[j];
        const double s = linear->track.station[j].value[PATH_S];
        const double h = s - linear->track.station[j - 1].value[PATH_S];
        for (int v = 0; v < PATH_S; v++)
            sum[v] += h * (of_fit[v] + at->rounding[v]);
        for (int v = 0; v < PATH_VALUES; v++) {
            errors->of[AT_GAP][j][v] += sum[v];
            errors->of[AT_TIME][j][v] += sum[v] + fabs(rate_in_time(at, v)) * sum[PATH_T];
        }
    }
}

/* The station that is `time` away from station j towards `side`, or else the last on that side. */
static int station_beyond(const track *t, int j, int side, double time)
{
    int k = j;
    while (k + side >= 0 && k + side < t->count &&
           (k == j || fabs(t->station[k].value[PATH_T] - t->station[j].value[PATH_T]) < time))
        k += side;
    return k;
}

/*
 * At a given time the true path is at another s, where the rates differ. Near the separatrix they
 * diverge, and how far a variable moves within that time is the better bound.
 */
static void add_curvature(const linear_path *linear, int j, path_errors *errors)
{
    /* With this factor the bound holds for a variable that ends as a square root of the time. */
    const double safety = 3, shift = errors->of[AT_GAP][j][PATH_T];
    const double *here = linear->track.station[j].value;
    double bend[PATH_VALUES] = {0}, move[PATH_VALUES] = {0};
    for (int side = -1; side <= 1; side += 2) {
        const int k = station_beyond(&linear->track, j, side, 2 * shift);
        const double *there = linear->track.station[k].value;
        const double part = fmin(2 * shift / fabs(there[PATH_T] - here[PATH_T]), 1);
        for (int v = 0; v < PATH_VALUES; v++) {
            const double change =
                rate_in_time(&linear->station[k], v) - rate_in_time(&linear->station[j], v);
            bend[v] = fmax(bend[v], part * fabs(change));
            /* At the start of a short track, the stations do not reach that far. */
            move[v] = fmax(move[v], k == 0 && part == 1 ? INFINITY : fabs(there[v] - here[v]));
        }
    }
    for (int v = 0; v < PATH_VALUES; v++) {
        double *bound = &errors->of[AT_TIME][j][v];
        *bound = fmin(*bound + safety * shift * bend[v], errors->of[AT_GAP][j][v] + 2 * move[v]);
    }
}

/* An error may peak between two stations, so each takes the largest up to the next. */
static void take_largest_so_far(int count, double of[MAX_STATIONS][PATH_VALUES])
{
    for (int j = 2; j < count; j++)
        for (int v = 0; v < PATH_VALUES; v++)
            of[j][v] = fmax(fmax(of[j - 1][v], of[j][v]), of[min_int(j + 1, count - 1)][v]);
}

void gsf__complete_errors(const linear_path *linear, const double of_fit[PATH_VALUES],
                          path_errors *errors)
{
    const int count = linear->track.count;
    add_rounding(linear, of_fit, errors);
    take_largest_so_far(count, errors->of[AT_GAP]);
    for (int j = 1; j < count; j++)
        add_curvature(linear, j, errors);
    take_largest_so_far(count, errors->of[AT_TIME]);
}

double gsf__measure(const error_measure *m, const track *t, const path_errors *errors)
{
    double worst = 0;
    for (int j = 1; j < t->count && t->station[j - 1].value[PATH_S] <= m->until; j++) {
        double here = 0;
        for (int v = 0; v < PATH_VALUES; v++) {
            const double part = m->weight[v] > 0 ? m->weight[v] * errors->of[m->kind][j][v] : 0;
            here = m->summed ? here + part : fmax(here, part);
        }
        worst = fmax(worst, here);
    }
    return worst;
}
