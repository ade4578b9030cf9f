/* The points at which a command gives a field: one, or a grid of them. */
#ifndef GSF_CALC_POINTS_H
#define GSF_CALC_POINTS_H

#include "commands/values.h"
#include "watch.h"

#include <string.h>

typedef struct {
    bool grid; /* Some coordinate is a range, so the points are columns. */
    size_t count;
    gsf_point *point;
    gsf_status *status;
} point_list;

/* The azimuth varies fastest. */
static inline point_list list_points(const task *t)
{
    point_list list = {.count = 1};
    for (flag f = FLAG_T; f <= FLAG_PHI; f++) {
        list.count *= range_points(t, f);
        list.grid |= t->args->integer[f] > 0;
    }
    list.point = resize(NULL, list.count, sizeof *list.point);
    list.status = resize(NULL, 2 * list.count, sizeof *list.status);
    for (size_t i = 0; i < list.count; i++) {
        gsf_real at[4];
        for (size_t c = 4, rest = i; c-- > 0; rest /= range_points(t, (flag)(FLAG_T + c)))
            at[c] = range_point(t, (flag)(FLAG_T + c),
                                (int)(rest % range_points(t, (flag)(FLAG_T + c))));
        list.point[i] = (gsf_point){at[0], at[1], at[2], at[3]};
    }
    return list;
}

/* A single point fails as a whole, with its own message. */
static inline gsf_status outcome(const task *t, const point_list *list, gsf_status status,
                                 gsf_status own)
{
    if (list->grid || status != GSF_TOLERANCE_NOT_MET)
        return status;
    char *message = t->error->message, *cause = strstr(message, ": ");
    if (cause)
        memmove(message, cause + 2, strlen(cause + 2) + 1);
    return own;
}

static inline void put_point(const task *t, const point_list *list, size_t i, gsf_status status)
{
    const gsf_point *p = &list->point[i];
    const gsf_real at[4] = {p->t, p->r, p->theta, p->phi};
    t->out->columns = list->grid;
    for (int c = 0; c < 4; c++)
        put_real(t, flag_name((flag)(FLAG_T + c)), "", at[c]);
    if (list->grid)
        record_add_word(t->out, "point_status", gsf_status_name(status));
}

static inline bool goes_on(const point_list *list, size_t i)
{
    enum { SURE_POINTS = 256 };
    return i < list->count && (i < SURE_POINTS || !interrupted());
}

#endif
