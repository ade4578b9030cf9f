/* False position with the Illinois rule (Dowell and Jarratt, BIT 11, 168, 1971), and bisection. */
#include "numerics/root.h"

widest gsf__find_root(root_function *f, const void *context, widest below, widest above,
                      widest resolution)
{
    widest end[2] = {below, above}, value[2] = {-INFINITY, INFINITY};
    widest earlier_width = INFINITY;
    for (int step = 0, last = -1; WIDEST(fabs)(end[1] - end[0]) > resolution; step++) {
        const widest width = WIDEST(fabs)(end[1] - end[0]), margin = resolution / (2 * width);
        widest part = value[0] / (value[0] - value[1]);
        /* Every fourth step halves the bracket, unless the three before it have. */
        if (isinf((double)(value[0] - value[1])) || (step % 4 == 3 && 2 * width > earlier_width))
            part = 0.5;
        if (step % 4 == 0)
            earlier_width = width;
        const widest x =
            end[0] + (end[1] - end[0]) * WIDEST(fmin)(WIDEST(fmax)(part, margin), 1 - margin);
        if (x == end[0] || x == end[1])
            break;
        const widest y = f(context, x);
        const int side = y > 0;
        value[1 - side] /= side == last ? 2 : 1;
        end[side] = x;
        value[side] = isnan((double)y) ? -INFINITY : y;
        last = side;
    }
    return end[1];
}
