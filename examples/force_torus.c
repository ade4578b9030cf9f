/*
 * Draws the four components of the self-force of a generic orbit on its torus of phases.
 * Usage: force_torus > torus.svg
 */
#include "plot.h"
#include "require.h"

#include <gsf/selfforce.h>

enum { CELLS = 24, CELL = 7, SIDE = CELLS * CELL, MARGIN = 44 };

/* One component, blue where it is least and orange where it is greatest. */
static void draw_panel(int left, const char *name, double value[CELLS][CELLS])
{
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < CELLS * CELLS; i++) {
        low = fmin(low, value[i / CELLS][i % CELLS]);
        high = fmax(high, value[i / CELLS][i % CELLS]);
    }
    static const double ends[2][3] = {{0, 114, 178}, {213, 94, 0}};
    for (int i = 0; i < CELLS; i++)
        for (int j = 0; j < CELLS; j++) {
            const double shade = (2 * value[i][j] - low - high) / (high - low);
            printf("<path class='cell' d='M%d %dh%dv%dh-%dz' fill='#", left + CELL * i,
                   60 + SIDE - CELL * (j + 1), CELL, CELL, CELL);
            for (int k = 0; k < 3; k++)
                printf("%02x", (unsigned)(255 + fabs(shade) * (ends[shade > 0][k] - 255)));
            puts("'/>");
        }
    char title[64];
    snprintf(title, sizeof title, "%s: %.2g to %.2g", name, low, high);
    plot_text(left + SIDE / 2.0, 52, "middle", "black", title);
    plot_text(left + SIDE / 2.0, 78 + SIDE, "middle", "black", "q_r, 0 to 2 pi");
    printf("<text transform='rotate(-90)' x='-%d' y='%d' text-anchor='middle'>q_theta, 0 to 2 "
           "pi</text>\n",
           60 + SIDE / 2, left - 8);
}

int main(void)
{
    gsf_orbit *orbit;
    gsf_options *options;
    gsf_force *force;
    require(gsf_orbit_create(0.9, 8, 0.2, 0.5, &orbit, &error));
    require(gsf_options_create(&options, &error));
    require(gsf_options_set_tolerance(options, 1e-2, &error));
    require(gsf_force_create(orbit, options, &force, &error));

    static double value[4][CELLS][CELLS];
    const double step = 2 * acos(-1) / CELLS;
    for (int i = 0; i < CELLS; i++)
        for (int j = 0; j < CELLS; j++) {
            gsf_vector a;
            require(gsf_force_evaluate(force, GSF_FORCE_TOTAL, step * (i + 0.5), step * (j + 0.5),
                                       &a, &error));
            for (int c = 0; c < 4; c++)
                value[c][i][j] = a.lower[c].value;
        }

    static const char *const names[] = {"a_t", "a_r", "a_theta", "a_phi"};
    const int width = 4 * (SIDE + MARGIN) + MARGIN / 2;
    plot_canvas(width, SIDE + 90);
    plot_text(width / 2.0, 22, "middle", "black",
              "Self-force at (a, p, e, x) = (0.9, 8, 0.2, 0.5), outgoing radiation gauge: "
              "least in blue, greatest in orange");
    for (int c = 0; c < 4; c++)
        draw_panel(MARGIN + c * (SIDE + MARGIN), names[c], value[c]);
    plot_end();
    gsf_force_free(force);
    gsf_options_free(options);
    gsf_orbit_free(orbit);
    return 0;
}
