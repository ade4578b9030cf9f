#include "box.h"

#include "cost.h"
#include "draw.h"

#include <stdio.h>
#include <stdlib.h>

/* The part of a goal that may be left out, in k and n for each multipole, and in l. */
#define RIM_SHARE 3e-3
#define TAIL_SHARE 0.03

/* How many times the modes of the library's sum a box may have. Then it makes do, and is blunt. */
#define GENEROSITY 20

/* The limits of gsf_weyl_modes() and gsf_radial_create(). */
#define HIGHEST_FREQUENCY 100
#define LOWEST_FREQUENCY 1e-30
enum { HIGHEST_N = 20000 };

typedef enum { CORE, K_RIM, N_RIM, LAYERS } layer;

/* The box has |n| <= n and |k +- m| <= k, with the sign of x. */
typedef struct {
    int l, k, n;
} extent;

bool is_own_mirror(const gsf_mode_index *index)
{
    return index->m == 0 && index->k == 0 && index->n == 0;
}

double frequency_of(const gsf_mode *mode)
{
    return fabs(mode->omega.value) < LOWEST_FREQUENCY ? 0 : mode->omega.value;
}

long double complex unscaled(gsf_scaled z)
{
    return ldexpl(z.re, z.exponent) + I * ldexpl(z.im, z.exponent);
}

double relative_error(gsf_scaled z)
{
    return z.error == 0 ? 0 : z.error / hypot(z.re, z.im);
}

static double constant(const box *b, gsf_orbit_quantity quantity)
{
    return real_value(orbit_constant(b->oracle, quantity));
}

/* The body's angular velocity about the centre at radius r; exact on the equator. */
static double angular_velocity(const box *b, double r)
{
    const double a = b->oracle->elements.a, energy = constant(b, GSF_ORBIT_ENERGY);
    const double lz = constant(b, GSF_ORBIT_LZ), carter = constant(b, GSF_ORBIT_CARTER);
    const double turning = copysign(sqrt(lz * lz + carter), lz) - a * energy;
    const double dragging = (energy * (r * r + a * a) - a * lz) / (r * (r - 2) + a * a);
    return (turning + a * dragging) / (a * turning + (r * r + a * a) * dragging);
}

/* A harmonic is strongly excited if its frequency is l times the angular velocity somewhere. */
static extent extent_of(const box *b, int l)
{
    const elements orbit = b->oracle->elements;
    extent size = {l, is_inclined(orbit) ? l + b->k_margin : 0, 0};
    if (orbit.e > 0) {
        const double spread = fabs(angular_velocity(b, orbit.p / (1 + orbit.e)) -
                                   angular_velocity(b, orbit.p / (1 - orbit.e)));
        const double excited = 1.2 * l * spread / constant(b, GSF_ORBIT_OMEGA_R);
        size.n = (int)fmin(excited + b->n_margin, HIGHEST_N);
    }
    return size;
}

static bool is_within_reach(const box *b, extent size)
{
    const double fastest = (size.l + b->k_margin) * fabs(constant(b, GSF_ORBIT_OMEGA_PHI));
    const double polar = size.k ? (size.l + size.k) * constant(b, GSF_ORBIT_OMEGA_THETA) : 0;
    const double allowed = GENEROSITY * b->oracle->owner->modes;
    return (allowed == 0 || b->modes < allowed) && size.l <= GSF_LMAX && size.n < HIGHEST_N &&
           fastest + polar + size.n * constant(b, GSF_ORBIT_OMEGA_R) < HIGHEST_FREQUENCY;
}

static layer layer_of(extent size, int offset_k, int n)
{
    if (size.k && abs(offset_k) > size.k - 2)
        return K_RIM;
    return size.n && abs(n) > size.n - 2 - size.n / 16 ? N_RIM : CORE;
}

static void list_layer(extent size, double x, layer wanted, mode_list *list)
{
    list->count = 0;
    for (int m = 0; m <= size.l; m++) {
        const int centre = size.k == 0 ? 0 : (x < 0 ? m : -m);
        for (int k = m ? centre - size.k : 0; k <= centre + size.k; k++)
            for (int n = m || k ? -size.n : 0; n <= size.n; n++)
                if (layer_of(size, k - centre, n) == wanted)
                    list->index[list->count++] = (gsf_mode_index){size.l, m, k, n};
    }
}

static bool sum_layers(box *b, extent size, measured sums[LAYERS][MAX_SUMS])
{
    job *j = b->oracle;
    const size_t room = (size_t)(size.l + 1) * (2 * size.k + 1) * (2 * size.n + 1);
    mode_list list = {0, malloc(room * sizeof *list.index), malloc(room * sizeof *list.mode)};
    if (!list.index || !list.mode)
        abort();
    if (j->owner->verbose)
        printf("box l = %d, |k +- m| <= %d, |n| <= %d\n", size.l, size.k, size.n);
    b->modes += (double)room * (1 + size.n / 100.0);
    gsf_weyl *weyl;
    bool ok = succeeded(j, gsf_weyl_create(j->orbit, j->options, &weyl, &j->error));
    for (layer i = CORE; ok && i < LAYERS; i++) {
        list_layer(size, j->elements.x, i, &list);
        if (list.count == 0)
            continue;
        ok = succeeded(j, gsf_weyl_modes(weyl, b->s, list.count, list.index, list.mode, &j->error));
        ok = ok && b->add(b->context, &list, sums[i]);
    }
    gsf_weyl_free(weyl);
    free(list.index);
    free(list.mode);
    return ok;
}

/* Whether a rim is neither small beside the goals nor lost in round-off. */
static bool rim_matters(const box *b, const measured *rim, const measured *core)
{
    for (int i = 0; i < b->count; i++)
        if (magnitude(rim[i]) > RIM_SHARE * b->goal[i] + rim[i].error + core[i].error)
            return true;
    return false;
}

static bool widen(box *b, int l, measured layers[LAYERS][MAX_SUMS])
{
    box wider = *b;
    if (rim_matters(b, layers[K_RIM], layers[CORE]))
        wider.k_margin += 2 + b->k_margin / 2;
    if (rim_matters(b, layers[N_RIM], layers[CORE]))
        wider.n_margin += 2 + extent_of(b, l).n / 3;
    if (wider.k_margin + wider.n_margin == b->k_margin + b->n_margin ||
        !is_within_reach(&wider, extent_of(&wider, l)))
        return false;
    *b = wider;
    return true;
}

static void set_first_margins(box *b)
{
    const elements orbit = b->oracle->elements;
    b->k_margin = orbit.a == 0 ? 2 : 4;
    if (orbit.e > 0)
        b->n_margin = 3 + (int)(11 * whirl_factor(orbit) / harmonic_decay(orbit.e));
}

bool sum_multipole(box *b, int l, measured *sums)
{
    if (b->k_margin == 0)
        set_first_margins(b);
    for (;;) {
        measured layers[LAYERS][MAX_SUMS] = {{{0}}};
        if (!sum_layers(b, extent_of(b, l), layers))
            return false;
        if (widen(b, l, layers))
            continue;
        for (int i = 0; i < b->count; i++) {
            sums[i] = plus(layers[CORE][i], plus(layers[K_RIM][i], layers[N_RIM][i]));
            sums[i].error += 4 * (magnitude(layers[K_RIM][i]) + magnitude(layers[N_RIM][i]));
        }
        return true;
    }
}

enum { RECENT = 3 };

/*
 * What may follow the multipole l, if terms have fallen by a factor e over the last l/2 or
 * sooner. Several are looked at, since one may vanish by symmetry or by accident.
 */
static double tail_bound(int l, const double recent[RECENT])
{
    const double last = fmax(recent[l % RECENT], recent[(l + RECENT - 1) % RECENT]);
    const double before = recent[(l + RECENT - 2) % RECENT];
    return l / 2.0 * (last < before / 100 ? last : fmax(last, before));
}

bool sum_all_multipoles(box *b, measured *sums)
{
    double recent[MAX_SUMS][RECENT] = {{0}};
    for (int i = 0; i < b->count; i++)
        sums[i] = (measured){0, 0};
    int l = abs(b->s) - 1;
    for (bool settled = false; !settled && is_within_reach(b, extent_of(b, l + 1));) {
        measured terms[MAX_SUMS];
        if (!sum_multipole(b, ++l, terms))
            return false;
        settled = l > RECENT + 1;
        for (int i = 0; i < b->count; i++) {
            sums[i] = plus(sums[i], terms[i]);
            recent[i][l % RECENT] = magnitude(terms[i]);
            settled &= tail_bound(l, recent[i]) <= fmax(TAIL_SHARE * b->goal[i], sums[i].error);
        }
    }
    for (int i = 0; i < b->count; i++)
        sums[i].error += l > RECENT + 1 ? tail_bound(l, recent[i]) : INFINITY;
    return true;
}
