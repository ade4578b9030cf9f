/*
 * The scan over k and n. A spectrum has lobes with deep dips and long silences between them, so
 * small terms alone never end a scan. docs/summation.md explains the safeguards:
 *
 * - every scan covers the ranges that the kinematics give;
 * - inside them a stretch is left out only if samples on both sides show it far below threshold;
 * - those samples alternate in parity, include n = -1, 0 and 1, and do not count in a dip;
 * - beyond them a scan ends only where its terms are falling,
 * - judged in blocks long enough to span a dip,
 * - and where the geometric series of what would follow is below threshold.
 */
#include "summation/row.h"

int gsf__scan_ends(const gsf_orbit *orbit, int l)
{
    return 2 * (l + 1) * (orbit->e > 0 && is_inclined(&orbit->given) ? 2 * l + 5 : 1);
}

/* Adds the row of n at one k, and gives the total of its terms. */
static gsf_status add_row(scanner *s, int l, int m, int k, double *total, gsf_error *error)
{
    *total = 0;
    const int planar = abs(planar_number(s->motion, m, k));
    if ((s->even_only && (l + m + k) % 2) || planar < s->retired)
        return GSF_OK;
    const double dropped = s->dropped;
    row r = {s, {l, m, k, 0}, 0, 1};
    const harmonic_range range = gsf__radial_range(s->motion, l, m, k, !s->at_body);
    /* A survey would find nothing to skip in a row that makes up the body's own field. */
    const bool strong = s->at_body && gsf__in_polar_band(s->motion, l, m, k);
    const gsf_status status = (strong ? gsf__add_whole_row : gsf__survey_row)(&r, range, error);
    if (s->close) {
        s->close(s->context, 1, INFINITY);
        s->by_planar[min_int(planar, l)] += r.total + (s->dropped - dropped);
    }
    *total = r.total;
    return status;
}

/* Adds rows from k on, through `last` and until they die away. */
static gsf_status add_rows(scanner *s, int l, int m, int k, int direction, int last,
                           gsf_error *error)
{
    /* Rows alternate in parity, and so in strength: judge them in pairs. */
    for (double before = INFINITY;;) {
        double pair = 0;
        for (int i = 0; i < 2; i++, k += direction) {
            double total;
            TRY(add_row(s, l, m, k, &total, error));
            pair += total;
        }
        const double left = remainder_after(before, pair);
        if (direction * (k - last) > 0 && left < 1) {
            s->dropped += left;
            return GSF_OK;
        }
        before = pair;
    }
}

gsf_status gsf__scan(scanner *s, int l, int m, gsf_error *error)
{
    if (!s->motion->inclined) {
        double total;
        return add_row(s, l, m, 0, &total, error);
    }
    const harmonic_range range = gsf__polar_range(s->motion, l, m);
    if (!s->motion->eccentric && s->even_only) {
        const int odd = (l + m) % 2;
        const harmonic_range halved = {(int)floor((range.first - odd) / 2.0),
                                       (int)ceil((range.last - odd) / 2.0)};
        return gsf__add_whole_row(&(row){s, {l, m, odd, 0}, 0, 1}, halved, error);
    }
    if (!s->motion->eccentric)
        return gsf__add_whole_row(&(row){s, {l, m, 0, 0}, 0, 1}, range, error);
    const int middle = (range.first + range.last) / 2;
    TRY(add_rows(s, l, m, middle, 1, range.last, error));
    return add_rows(s, l, m, middle - 1, -1, range.first, error);
}
