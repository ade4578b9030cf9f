/* Computes and regularizes the self-force at a ring of phases. */
#include "selfforce/force.h"
#include "selfforce/parameters.h"

/* The parts that need no mode sum, at one point. */
typedef struct {
    gsf_estimate a[4], b[4], completed[4], dipole[4];
    double noise[FORCE_COMPONENTS]; /* Of the latest total. */
} local_parts;

typedef struct {
    const gsf_orbit *orbit;
    const gsf_options *options;
    ring ring;
    local_parts *local;
    int threads; /* For the work at each point. */
} force_sum;

/* a = -(g - u u)(grad_b h_ac - grad_a h_bc/2) u^b u^c, covariant (arXiv:1004.2276, Eq. 3). */
static void accelerate(const void *context, const tensor *h, real *values)
{
    const comoving *body = context;
    const real *u = body->u;
    real push[4], along = 0;
    for (int a = 0; a < 4; a++) {
        push[a] = real_part(contract(h->d[a], u, u));
        for (int b = 0; b < 4; b++) {
            push[a] += real_part(h->at[a][b]) * body->u_dot[b];
            for (int c = 0; c < 4; c++)
                push[a] -= real_part(h->d[b][c][a]) * u[b] * u[c] / 2;
        }
        along += u[a] * push[a];
    }
    for (int i = 0; i < FORCE_COMPONENTS; i++)
        values[i] = body->u_lower[force_coordinate(i)] * along - push[force_coordinate(i)];
}

typedef void exact_piece(const completion *c, gsf_side side, const gsf_point *point, tensor *h);

static void mean_force(exact_piece *piece, const completion *c, const gsf_point *point,
                       const comoving *body, gsf_estimate force[4])
{
    for (int side = 0; side < 2; side++) {
        tensor h = {.order = 1};
        real values[FORCE_COMPONENTS];
        piece(c, side, point, &h);
        accelerate(body, &h, values);
        for (int i = 0; i < FORCE_COMPONENTS; i++) {
            force[force_coordinate(i)].value += values[i] / 2;
            force[force_coordinate(i)].error += 2 * c->error * REAL(fabs)(values[i]);
        }
    }
}

static gsf_status prepare(force_sum *f, int points, gsf_error *error)
{
    const real a = (real)f->orbit->a;
    completion c;
    TRY(gsf__completion_prepare(f->orbit, f->options->frame, f->options->tolerance, &c, error));
    TRY(gsf__ring_create(f->orbit, f->options, points, 1, FORCE_COMPONENTS, &f->ring, error));
    if (!(f->local = calloc(points, sizeof *f->local)))
        return NO_MEMORY();
    f->threads = points > 1 ? gsf__team_size(f->options) : 1;
#pragma omp parallel for num_threads(f->threads)
    for (int i = 0; i < points; i++) {
        const gsf_orbit_state *state = &f->ring.point[i].state;
        comoving body;
        gsf__comoving(a, state, 1, &body);
        if (points == 1) /* Exactly so on a circular orbit. */
            body.u_dot[R] = 0;
        gsf__probe_observe(&f->ring.probes, i, a, f->options->gauge, accelerate, &body);
        mean_force(gsf__completion, &c, &state->position, &body, f->local[i].completed);
        mean_force(gsf__dipole, &c, &state->position, &body, f->local[i].dipole);
        if (f->options->regularization == GSF_REGULARIZATION_ANALYTIC)
            gsf__force_parameters(f->orbit, state, &body, f->options, f->local[i].a, f->local[i].b);
    }
    return GSF_OK;
}

static job_value *curve(const force_sum *f, const job_result *result, int which, int component)
{
    return result->values + curve_start(f->ring.points, which, component);
}

/* (outside + sign inside)/2 of an l-mode that the result already holds. */
static gsf_estimate sides(const force_sum *f, const job_result *result, int l, int point,
                          int component, int sign)
{
    const job_value in = curve(f, result, lmode_curve(l, GSF_SIDE_IN), component)[point];
    const job_value up = curve(f, result, lmode_curve(l, GSF_SIDE_UP), component)[point];
    return combine(0.5, (gsf_estimate){(real)up.value, (real)up.error}, 0.5 * sign,
                   (gsf_estimate){(real)in.value, (real)in.error});
}

/* A sum without a tail, if theory says that the modes fall geometrically; else with one. */
static fitted sum_dissipative(const force_sum *f, int lmax, gsf_estimate *modes, bool geometric)
{
    if (!geometric || f->ring.probes.spherical)
        return gsf__fit(&(sequence){.lmax = lmax, .modes = modes, .power = -2, .step = 2},
                        REGULARIZED_SUM);
    job_value sum;
    const sum_error e = gsf__sum_columns(&(lmode_table){1, lmax, modes}, 0, 1, NULL, 0, &sum);
    return (fitted){(wide)sum.value, e.error, e.noise};
}

/* Regularizes one component at a point and at its image under time reversal. */
static void regularize(const force_sum *f, const job_result *result, int point, int component)
{
    const int points = f->ring.points, image = (points - point) % points,
              coordinate = force_coordinate(component);
    const int even = coordinate == R ? 1 : -1; /* The conservative part's sign under reversal. */
    local_parts *local = &f->local[point];
    fitted part[2] = {{0}};
    for (int dissipative = 0; dissipative < 2; dissipative++) {
        const int sign = dissipative ? -even : even;
        if (image == point && sign < 0)
            continue;
        gsf_estimate modes[GSF_LMAX + 1];
        for (int l = 0; l <= result->lmax; l++) {
            modes[l] = sides(f, result, l, point, component, 1);
            if (image != point)
                modes[l] =
                    combine(0.5, modes[l], 0.5 * sign, sides(f, result, l, image, component, 1));
        }
        const bool analytic = f->options->regularization == GSF_REGULARIZATION_ANALYTIC;
        part[dissipative] =
            dissipative
                ? sum_dissipative(f, result->lmax, modes, points == 1)
                : gsf__fit(&(sequence){result->lmax, modes, 0, 2, analytic, {local->b[coordinate]}},
                           REGULARIZED_SUM);
    }
    for (int i = 0; i < 2; i++) {
        const int at = i ? point : image, sign = i ? 1 : even, other = i ? 1 : -even;
        const gsf_estimate completed = f->local[at].completed[coordinate],
                           dipole = f->local[at].dipole[coordinate];
        const wide exact = completed.value + dipole.value,
                   exact_error = completed.error + dipole.error;
        const wide sum = sign * part[0].value + other * part[1].value,
                   sum_bound = part[0].error + part[1].error;
        curve(f, result, GSF_FORCE_TOTAL, component)[at] =
            (job_value){sum + exact, sum_bound + exact_error};
        curve(f, result, GSF_FORCE_DISSIPATIVE, component)[at] =
            (job_value){other * part[1].value, part[1].error};
        curve(f, result, GSF_FORCE_CONSERVATIVE, component)[at] =
            (job_value){sign * part[0].value + exact, part[0].error + exact_error};
        curve(f, result, GSF_FORCE_RECONSTRUCTED, component)[at] = (job_value){sum, sum_bound};
        curve(f, result, GSF_FORCE_COMPLETION, component)[at] =
            (job_value){completed.value, completed.error};
        curve(f, result, GSF_FORCE_DIPOLE, component)[at] = (job_value){dipole.value, dipole.error};
    }
    local->noise[component] =
        part[0].noise + part[1].noise + (double)local->completed[coordinate].error;
}

static double largest_value(const job_value *values, int points)
{
    double largest = 0;
    for (int i = 0; i < points; i++)
        largest = fmax(largest, fabs((double)values[i].value));
    return largest;
}

/* The share of the tolerance that is kept for interpolation. */
static double interpolation_share(int points)
{
    return points == 1 ? 0 : 0.4;
}

static gsf_status assess(void *context, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    const force_sum *f = context;
    const int points = f->ring.points;
    TRY(gsf__job_allocate(result, curve_start(points, lmode_curve(table->lmax + 1, 0), 0), error));
    result->values[FORCE_POINTS].value = points;
    for (int l = 0; l <= table->lmax; l++)
        for (int column = 0; column < table->width; column++) {
            const gsf_estimate mode = lmode(table, l, column);
            const int component = column % FORCE_COMPONENTS, side = column / FORCE_COMPONENTS % 2;
            curve(f, result, lmode_curve(l, side), component)[column / (2 * FORCE_COMPONENTS)] =
                (job_value){mode.value, mode.error};
        }
#pragma omp parallel for num_threads(f->threads)
    for (int i = 0; i <= points / 2; i++)
        for (int component = 0; component < FORCE_COMPONENTS; component++)
            regularize(f, result, i, component);
    const double margin = lebesgue_constant(points) / (1 - interpolation_share(points));
    for (int component = 0; component < FORCE_COMPONENTS; component++) {
        const job_value *total = curve(f, result, GSF_FORCE_TOTAL, component);
        double bound = 0, noise = 0;
        for (int i = 0; 2 * i <= points; i++) {
            noise = fmax(noise, f->local[i].noise[component]);
            bound = fmax(bound, (double)total[i].error);
        }
        const double size = largest_value(total, points);
        include_quality(achieved, margin * bound, margin * noise, size);
        for (int column = component; column < table->width; column += FORCE_COMPONENTS)
            scale[column] = size;
    }
    return GSF_OK;
}

/* The parameters and the one-sided sums, which the tolerance does not concern. */
static void add_one_sided(const force_sum *f, const job_result *result, int point, int component)
{
    const local_parts *local = &f->local[point];
    const bool analytic = f->options->regularization == GSF_REGULARIZATION_ANALYTIC;
    const int coordinate = force_coordinate(component);
    gsf_estimate mean[GSF_LMAX + 1], half[GSF_LMAX + 1];
    for (int l = 0; l <= result->lmax; l++) {
        mean[l] = sides(f, result, l, point, component, 1);
        half[l] = sides(f, result, l, point, component, -1);
    }
    /* The half-difference has odd powers, but no 1/L. */
    const sequence jump = {result->lmax, half, 1, 2, 2 * analytic, {local->a[coordinate], {0, 0}}};
    const fitted a = gsf__fit(&jump, 0);
    fitted offset = gsf__fit(&jump, REGULARIZED_SUM);
    offset.error += offset.noise; /* Round-off that cancels between the sides adds up here. */
    const fitted b =
        gsf__fit(&(sequence){result->lmax, mean, 0, 2, analytic, {local->b[coordinate]}}, 0);
    const job_value centre = curve(f, result, GSF_FORCE_RECONSTRUCTED, component)[point];
    curve(f, result, GSF_FORCE_INSIDE, component)[point] =
        (job_value){centre.value - offset.value, centre.error + offset.error};
    curve(f, result, GSF_FORCE_OUTSIDE, component)[point] =
        (job_value){centre.value + offset.value, centre.error + offset.error};
    curve(f, result, GSF_FORCE_A, component)[point] = (job_value){a.value, a.error};
    curve(f, result, GSF_FORCE_B, component)[point] = (job_value){b.value, b.error};
}

/* Averaging each l-mode first removes its singular part, and leaves a geometric series. */
static job_value average_loss(const force_sum *f, const job_result *result, int component)
{
    const int points = f->ring.points;
    const real factor = (component == 0 ? -1 : 1) * (real)f->orbit->z0;
    gsf_estimate modes[GSF_LMAX + 1];
    for (int l = 0; l <= result->lmax; l++) {
        modes[l] = (gsf_estimate){0, 0};
        for (int i = 0; i < points; i++) {
            const gsf_estimate mode = sides(f, result, l, i, component, 1);
            modes[l].value += factor * f->ring.point[i].weight * mode.value;
            modes[l].error += REAL(fabs)(factor) * f->ring.point[i].weight * mode.error;
        }
    }
    const fitted sum = sum_dissipative(f, result->lmax, modes, true);
    /* The trapezoidal rule misses only harmonics twice as high as interpolation does. */
    const job_value *dissipative = curve(f, result, GSF_FORCE_DISSIPATIVE, component);
    const double missed = gsf__interpolation_error(dissipative, points);
    return (job_value){
        sum.value,
        sum.error + missed * fmin(1, relative(16 * missed, largest_value(dissipative, points)))};
}

/* Returns the relative error of interpolation. */
static double finish(const force_sum *f, job_result *result)
{
    const int points = f->ring.points;
#pragma omp parallel for num_threads(f->threads)
    for (int i = 0; i < points; i++)
        for (int component = 0; component < FORCE_COMPONENTS; component++)
            add_one_sided(f, result, i, component);
    double missed = 0;
    for (int component = 0; component < FORCE_COMPONENTS; component++) {
        const job_value *total = curve(f, result, GSF_FORCE_TOTAL, component);
        missed = fmax(missed, relative(gsf__interpolation_error(total, points),
                                       largest_value(total, points)));
    }
    result->values[FORCE_LOSSES] = average_loss(f, result, 0);
    result->values[FORCE_LOSSES + 1] = average_loss(f, result, FORCE_COMPONENTS - 1);
    return missed;
}

static gsf_status sum_on_ring(const gsf_orbit *orbit, const gsf_options *options, int points,
                              job_result *result, double *missed, gsf_error *error)
{
    force_sum f = {.orbit = orbit, .options = options};
    gsf_status status = prepare(&f, points, error);
    if (status == GSF_OK) {
        mode_sum sum = gsf__regularized_sum(orbit, options, assess, &f);
        gsf__probes_attach(&f.ring.probes, &sum);
        status = gsf__mode_sum(&sum, options, result, error);
    }
    if (status == GSF_OK)
        *missed = finish(&f, result);
    gsf__ring_free(&f.ring);
    free(f.local);
    return status;
}

DEFINE_JOB(force)
{
    enum { MAX_POINTS = 1024 };
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(request, &orbit, error));
    gsf_status status;
    for (int points = gsf__ring_size(orbit, options->tolerance);; points += points / 4 * 2) {
        double missed = 0;
        status = sum_on_ring(orbit, options, points, result, &missed, error);
        const double at_points = result->achieved * (1 - interpolation_share(points));
        result->achieved = at_points + missed;
        /* More points help only if the curve is under-resolved, and not merely noisy. */
        if (status != GSF_OK || result->achieved <= options->tolerance || missed <= at_points / 2 ||
            at_points > options->tolerance * 1e3 || points > MAX_POINTS)
            break;
        free(result->values);
        *result = (job_result){0};
    }
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf__force_run(const gsf_orbit *orbit, const gsf_options *options, job_result *result,
                          gsf_error *error)
{
    return RUN_JOB(force, &orbit->given, options, result);
}
