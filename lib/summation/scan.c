/*
 * The scan over k and n. Spectra have deep dips, at omega = 0 and between lobes, so a small
 * term does not end a scan while its source integral shows that the mode is still excited.
 */
#include "summation/scan.h"

/* A source integral below this part of its absolute value is past the last lobe. */
#define EXCITED 1e-9

/* Quiet rows in a row after which the slower, inner harmonics of a band are left out. */
enum { QUIET_ROWS = 3, MAX_HARMONIC = 100000 };

int gsf__scan_pieces(const gsf_orbit *orbit, int l)
{
    return is_circular_equatorial(&orbit->given) ? l / LANES + 1 : l + 1;
}

typedef struct {
    double loudness, significance, omega; /* The last is that of the last lane. */
} heard;

static gsf_status visit(scanner *s, int count, const gsf_mode_index *modes, heard *result,
                        gsf_error *error)
{
    batch *b;
    TRY(gsf__worker_source(s->worker, count, modes, &b, error));
    s->tally.loudness = d_all(0);
    s->sum->visit(s->sum->visitor_context, b, &s->tally);

    *result = (heard){d_largest(d_select(b->audible, s->tally.loudness, d_all(0))),
                      d_largest(b->significance), b->modes.omega.hi[LANES - 1]};
    return monitor_count(s->monitor, count, s->reports, error);
}

/* What is left of a series whose last two terms are these, or infinity if it is not falling. */
static double remainder_after(double before, double last)
{
    if (last == 0)
        return 0;
    return last < before ? last * fmax(1, last / (before - last)) : INFINITY;
}

/* Scans n (or k if e = 0) both ways from `centre`, and gives the loudest term. */
static gsf_status scan_line(scanner *s, gsf_mode_index centre, double *loudest, gsf_error *error)
{
    const gsf_orbit *orbit = s->sum->orbit;
    const bool radial = orbit->e > 0;
    /* No lobe lies beyond l times the angular velocity at periastron, which this exceeds. */
    const double r = (double)orbit->c.r2;
    const double fastest =
        radial ? centre.l * sqrt((1 + (double)orbit->e) / (r * r * r)) * 1.25 : INFINITY;
    *loudest = 0;
    for (int direction = 1; direction >= -1; direction -= 2) {
        double before = INFINITY;
        for (int offset = direction > 0 ? 0 : -1;; offset += direction * LANES) {
            CHECK(abs(offset) < MAX_HARMONIC, GSF_OUT_OF_REACH,
                  "the spectrum of l = %d, m = %d does not end within %d harmonics", centre.l,
                  centre.m, MAX_HARMONIC);
            gsf_mode_index modes[LANES];
            for (int i = 0; i < LANES; i++) {
                modes[i] = centre;
                *(radial ? &modes[i].n : &modes[i].k) += offset + direction * i;
            }
            heard h;
            TRY(visit(s, LANES, modes, &h, error));
            *loudest = fmax(*loudest, h.loudness);
            const double left = LANES * remainder_after(before, h.loudness);
            before = h.loudness;
            if (left < 1 && !(h.significance > EXCITED && direction * h.omega < fastest)) {
                s->dropped += left;
                break;
            }
        }
    }
    return GSF_OK;
}

/* Scans rows of n from k outwards until they die away. */
static gsf_status scan_outwards(scanner *s, gsf_mode_index row, int direction, gsf_error *error)
{
    /* Rows alternate in parity, and so in strength: judge them in pairs. */
    for (double before = INFINITY;;) {
        double pair = 0;
        for (int i = 0; i < 2; i++, row.k += direction) {
            double loudest;
            TRY(scan_line(s, row, &loudest, error));
            pair += loudest;
        }
        const double left = remainder_after(before, pair);
        if (left < 1) {
            s->dropped += left;
            return GSF_OK;
        }
        before = pair;
    }
}

/* Scans from row->k towards `end`, inclusive. Leaves row->k at the first row not scanned. */
static gsf_status scan_inwards(scanner *s, gsf_mode_index *row, int direction, int end,
                               gsf_error *error)
{
    double recent = 0;
    for (int quiet = 0; direction * (end - row->k) >= 0 && quiet < QUIET_ROWS;
         row->k += direction) {
        double loudest;
        TRY(scan_line(s, *row, &loudest, error));
        quiet = loudest < 1 ? quiet + 1 : 0;
        recent = quiet > 1 ? fmax(recent / 2, loudest) : loudest;
    }
    s->dropped += recent * max_int(direction * (end - row->k) + 1, 0) / 2;
    return GSF_OK;
}

/*
 * Seen from the orbital plane, Y_lm holds the azimuthal numbers k + sign(x) m in a band about
 * m x. The ends of the band have the highest frequencies, and radiate most.
 */
static gsf_status scan_inclined(scanner *s, int l, int m, gsf_error *error)
{
    const double x = (double)s->sum->orbit->x, centre = m * (x - (x < 0 ? -1 : 1));
    const double half_width = sqrt((double)(l * l - m * m) * (1 - x * x));
    double loudest;
    if (s->sum->orbit->e == 0)
        return scan_line(s, (gsf_mode_index){l, m, (int)lround(centre), 0}, &loudest, error);

    const int top = (int)floor(centre + half_width + 0.5),
              bottom = min_int((int)ceil(centre - half_width - 0.5), top - 1);
    TRY(scan_outwards(s, (gsf_mode_index){l, m, top, 0}, 1, error));
    TRY(scan_outwards(s, (gsf_mode_index){l, m, bottom, 0}, -1, error));
    gsf_mode_index down = {l, m, top - 1, 0}, up = {l, m, bottom + 1, 0};
    TRY(scan_inwards(s, &down, -1, up.k, error));
    return scan_inwards(s, &up, 1, down.k, error);
}

gsf_status gsf__scan(scanner *s, int l, int piece, gsf_error *error)
{
    const gsf_orbit *orbit = s->sum->orbit;
    gsf__worker_reset(s->worker);
    s->dropped = 0;
    /* Pieces run from the largest m, which takes longest, so that threads finish together. */
    if (is_inclined(&orbit->given))
        return scan_inclined(s, l, l - piece, error);
    if (orbit->e > 0) {
        double loudest;
        return scan_line(s, (gsf_mode_index){l, l - piece, 0, 0}, &loudest, error);
    }
    gsf_mode_index modes[LANES];
    int count = 0;
    for (int m = l - LANES * piece; m >= 0 && count < LANES; m--)
        modes[count++] = (gsf_mode_index){l, m, 0, 0};
    heard h;
    return visit(s, count, modes, &h, error);
}
