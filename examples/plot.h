/* A minimal line plot, written to standard output as SVG. */
#ifndef GSF_EXAMPLES_PLOT_H
#define GSF_EXAMPLES_PLOT_H

#include <math.h>
#include <stdio.h>

typedef struct {
    double low, high, tick;
    const char *label;
} axis;

enum { PLOT_LEFT = 80, PLOT_RIGHT = 620, PLOT_TOP = 40, PLOT_BOTTOM = 360 };

static inline double plot_x(axis x, double value)
{
    return PLOT_LEFT + (PLOT_RIGHT - PLOT_LEFT) * (value - x.low) / (x.high - x.low);
}

static inline double plot_y(axis y, double value)
{
    return PLOT_BOTTOM - (PLOT_BOTTOM - PLOT_TOP) * (value - y.low) / (y.high - y.low);
}

static inline void plot_text(double x, double y, const char *anchor, const char *colour,
                             const char *text)
{
    printf("<text x='%.0f' y='%.0f' text-anchor='%s' fill='%s'>%s</text>\n", x, y, anchor, colour,
           text);
}

static inline void plot_canvas(int width, int height)
{
    printf("<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' "
           "font-family='sans-serif' font-size='13'>\n"
           "<rect width='%d' height='%d' fill='white'/>\n",
           width, height, width, height);
}

static inline void plot_begin(const char *title, axis x, axis y)
{
    char number[32];
    plot_canvas(640, 410);
    for (int i = (int)ceil(x.low / x.tick); i * x.tick <= x.high; i++) {
        printf("<path d='M%.1f %dV%d' stroke='#ddd'/>\n", plot_x(x, i * x.tick), PLOT_TOP,
               PLOT_BOTTOM);
        snprintf(number, sizeof number, "%g", i * x.tick);
        plot_text(plot_x(x, i * x.tick), PLOT_BOTTOM + 18, "middle", "black", number);
    }
    for (int i = (int)ceil(y.low / y.tick); i * y.tick <= y.high; i++) {
        printf("<path d='M%d %.1fH%d' stroke='#ddd'/>\n", PLOT_LEFT, plot_y(y, i * y.tick),
               PLOT_RIGHT);
        snprintf(number, sizeof number, "%g", i * y.tick);
        plot_text(PLOT_LEFT - 6, plot_y(y, i * y.tick) + 4, "end", "black", number);
    }
    plot_text(350, 24, "middle", "black", title);
    plot_text(350, 400, "middle", "black", x.label);
    printf("<text transform='rotate(-90)' x='-200' y='20' text-anchor='middle'>%s</text>\n",
           y.label);
}

/* Curves are numbered from 0, which sets their colour and their place in the legend. */
static inline void plot_curve(axis x, axis y, int number, const char *name, int count,
                              const double *xs, const double *ys)
{
    static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7"};
    printf("<polyline fill='none' stroke-width='2' stroke='%s' points='", colours[number % 4]);
    for (int i = 0; i < count; i++)
        printf("%.1f,%.1f ", plot_x(x, xs[i]), plot_y(y, ys[i]));
    puts("'/>");
    plot_text(PLOT_RIGHT - 8, PLOT_TOP + 20 + 18 * number, "end", colours[number % 4], name);
}

static inline void plot_end(void)
{
    puts("</svg>");
}

#endif
