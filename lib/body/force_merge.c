/* Joins the low multipoles of a fine grid to the others of a coarse one. */
#include "body/force_merge.h"

/* An l-mode less its A L and B: of one side, or for a `sign` of 0 the mean of the two. */
static gsf_estimate regular_lmode(const force_on_grid *g, int l, int sign, int point, int component)
{
    const local_parts *local = &g->local[point];
    const gsf_estimate mean = stored_lmode(&g->curves, l, point, component, 1);
    const gsf_estimate half = stored_lmode(&g->curves, l, point, component, -1);
    const gsf_estimate jump = add_estimates(2, half, -(2 * l + 1), local->a[component]);
    const gsf_estimate centre = {mean.value - local->b[component].value,
                                 2 * mean.error + local->b[component].error};
    return add_estimates(1, centre, sign / (real)2, jump);
}

static gsf_estimate sum_of_lmodes(const force_on_grid *g, int low, int sign, int point,
                                  int component)
{
    gsf_estimate sum = {0, 0};
    for (int l = 0; l <= low; l++)
        sum = add_estimates(1, sum, 1, regular_lmode(g, l, sign, point, component));
    return sum;
}

/* What the local parts and the multipoles up to `low` make of a curve. */
static gsf_estimate known_part(const force_on_grid *g, int low, int curve, int point, int c)
{
    const local_parts *local = &g->local[point];
    const gsf_estimate exact = add_estimates(1, local->completed[c], 1, local->dipole[c]);
    switch (curve) {
    case GSF_FORCE_TOTAL:
        return add_estimates(1, exact, 1, sum_of_lmodes(g, low, 0, point, c));
    case GSF_FORCE_DISSIPATIVE:
    case GSF_FORCE_CONSERVATIVE: {
        const int sign =
            curve == GSF_FORCE_CONSERVATIVE ? conservative_sign(c) : -conservative_sign(c);
        const gsf_estimate part =
            add_estimates(0.5, sum_of_lmodes(g, low, 0, point, c), 0.5 * sign,
                          sum_of_lmodes(g, low, 0, reversed_point(g->curves.shape, point), c));
        return add_estimates(curve == GSF_FORCE_CONSERVATIVE, exact, 1, part);
    }
    case GSF_FORCE_RECONSTRUCTED:
        return sum_of_lmodes(g, low, 0, point, c);
    case GSF_FORCE_COMPLETION:
        return local->completed[c];
    case GSF_FORCE_DIPOLE:
        return local->dipole[c];
    case GSF_FORCE_INSIDE:
    case GSF_FORCE_OUTSIDE:
        return sum_of_lmodes(g, low, curve == GSF_FORCE_INSIDE ? -1 : 1, point, c);
    case GSF_FORCE_A:
        return local->a[c];
    case GSF_FORCE_B:
        return local->b[c];
    default: {
        const int l = (curve - FORCE_PARTS) / 2,
                  sign = curve == lmode_curve(l, GSF_SIDE_UP) ? 1 : -1;
        return add_estimates(sign * (l + (real)0.5), local->a[c], 1, local->b[c]);
    }
    }
}

IN_TWO_STAGES gsf_status gsf__missed_above(const force_on_grid *coarse,
                                           const reference_sizes *sizes, int low,
                                           spectrum_kind kind, interpolation_error *missed,
                                           gsf_error *error)
{
    const int lmax = coarse->curves.lmax;
    const grid_shape shape = coarse->curves.shape;
    job_value *above = malloc(point_count(shape) * sizeof *above);
    if (!above)
        return NO_MEMORY();
    double radial[MAX_COMPONENTS] = {0}, polar[MAX_COMPONENTS] = {0};
    for (int c = 0; c < coarse->curves.components; c++) {
        for (int point = 0; point < point_count(shape); point++) {
            /* The l-modes fall as 1/L^2, so those above lmax add up to about L times the last. */
            real sum = (lmax + (real)0.5) * regular_lmode(coarse, lmax, 0, point, c).value;
            for (int l = low + 1; l <= lmax; l++)
                sum += regular_lmode(coarse, l, 0, point, c).value;
            above[point] = (job_value){sum, 0};
        }
        const interpolation_error e =
            gsf__interpolation_error(&(grid_function){shape, c == FORCE_ACROSS, above}, kind);
        radial[c] = e.radial;
        polar[c] = e.polar;
    }
    free(above);
    *missed = (interpolation_error){gsf__relative_error(sizes, radial),
                                    gsf__relative_error(sizes, polar)};
    return GSF_OK;
}

typedef struct {
    const force_on_grid *coarse, *fine;
    int low;
    grid_transfer *transfer;
    job_value *rest; /* At each point of the coarse grid. */
} merger;

/* Returns the most by which interpolation misses a multipole that both grids have. */
static double measure_interpolation(const merger *m, int l, int component, job_value *scratch)
{
    const grid_shape from = m->coarse->curves.shape;
    double worst = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        for (int point = 0; point < point_count(from); point++)
            m->rest[point] =
                (job_value){regular_lmode(m->coarse, l, sign, point, component).value, 0};
        gsf__transfer(m->transfer, &(grid_function){from, component == FORCE_ACROSS, m->rest},
                      scratch);
        for (int point = 0; point < point_count(m->fine->curves.shape); point++) {
            const real direct = regular_lmode(m->fine, l, sign, point, component).value;
            worst = fmax(worst, size_of((real)scratch[point].value - direct));
        }
    }
    return worst;
}

/* The same for all the multipoles above `low`, by twice the series that the last two begin. */
static double measure_rest(const merger *m, int component, job_value *scratch)
{
    const double last = measure_interpolation(m, m->low, component, scratch);
    const double before = measure_interpolation(m, m->low - 1, component, scratch);
    const double ratio = fmax(relative(last, before), 1.0 / 3);
    /* At worst they fall as 1/L^2. */
    return last * (ratio < 1 ? fmin(2 * ratio / (1 - ratio), m->low + 0.5) : m->low + 0.5);
}

static bool is_local(int curve)
{
    return curve == GSF_FORCE_COMPLETION || curve == GSF_FORCE_DIPOLE || curve == GSF_FORCE_A ||
           curve == GSF_FORCE_B;
}

static void merge_curve(const merger *m, int curve, int component, double measured, job_value *out)
{
    const force_curves *coarse = &m->coarse->curves;
    const job_value *whole = curve_values(coarse, curve, component);
    for (int point = 0; point < point_count(coarse->shape); point++)
        m->rest[point] = (job_value){
            whole[point].value - known_part(m->coarse, m->low, curve, point, component).value,
            whole[point].error};
    const grid_function rest = {coarse->shape, component == FORCE_ACROSS, m->rest};
    const interpolation_error seen = gsf__interpolation_error(&rest, STEEP_SPECTRUM);
    const double missed = fmax(seen.radial + seen.polar, is_local(curve) ? 0 : measured);
    gsf__transfer(m->transfer, &rest, out);
    for (int point = 0; point < point_count(m->fine->curves.shape); point++) {
        const gsf_estimate known = known_part(m->fine, m->low, curve, point, component);
        out[point] =
            (job_value){out[point].value + known.value, out[point].error + known.error + missed};
    }
}

IN_TWO_STAGES gsf_status gsf__force_merge(const force_on_grid *coarse, const force_on_grid *fine,
                                          const reference_sizes *sizes, job_result *result,
                                          double *measured, gsf_error *error)
{
    force_curves merged = {fine->curves.shape, fine->curves.components, coarse->curves.lmax, NULL};
    TRY(allocate_curves(&merged, result, error));
    const merger m = {coarse, fine, fine->curves.lmax,
                      gsf__grid_transfer(coarse->curves.shape, merged.shape),
                      malloc(point_count(coarse->curves.shape) * sizeof *m.rest)};
    double of_total[MAX_COMPONENTS] = {0};
    for (int c = 0; m.transfer && m.rest && c < merged.components; c++) {
        of_total[c] = measure_rest(&m, c, curve_values(&merged, 0, c));
        for (int curve = 0; curve < lmode_curve(merged.lmax + 1, 0); curve++) {
            job_value *out = curve_values(&merged, curve, c);
            if (curve >= FORCE_PARTS && curve < lmode_curve(m.low + 1, 0))
                memcpy(out, curve_values(&fine->curves, curve, c),
                       point_count(merged.shape) * sizeof *out);
            else
                merge_curve(&m, curve, c, of_total[c], out);
        }
    }
    *measured = gsf__relative_error(sizes, of_total);
    const gsf_status status = m.transfer && m.rest ? GSF_OK : NO_MEMORY();
    free(m.transfer);
    free(m.rest);
    return status;
}
