/* A block of neighbouring times, and the kernels that sum harmonics over it. */
#ifndef GSF_BLOCK_H
#define GSF_BLOCK_H

#include "numerics/kernel.h"

/* A longer block shares more of its preparation, until it leaves the cache. */
enum { BLOCK = 256 };

typedef struct {
    double re[BLOCK], im[BLOCK];
} block_series;

/* The entries beyond `count` are finite too, since a kernel fills its last vector from them. */
typedef struct {
    int count;
    double position[BLOCK]; /* Of each time, from -1 to 1. */
    block_series turn[3];   /* exp(-i phase), for n, k and m. */
    block_series wave;      /* That of the last harmonic that was added. */
    double strain[2][BLOCK];
} time_block;

/* A harmonic over a block. Its amplitudes, for h+ and hx, are straight lines in the position. */
typedef struct {
    int step[3]; /* Its n, k and m, less those of the harmonic before. */
    cplx mean[2], slope[2];
} block_harmonic;

/* A phase over a block, as a parabola in the position. */
typedef struct {
    double middle, slope, curvature;
} parabola;

/* Sets the turns of a block that has its positions. */
typedef void turn_setter(time_block *b, const parabola phase[3]);
DECLARE_KERNEL(turn_setter, set_turns);

typedef void harmonic_adder(time_block *b, int count, const block_harmonic *harmonics);
DECLARE_KERNEL(harmonic_adder, add_harmonics);

#endif
