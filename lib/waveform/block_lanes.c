/* Adds harmonics to the strain of a block, with one time in each lane. */
#include "waveform/block.h"

#include "numerics/lanes.h"

typedef struct {
    vdouble re, im;
} phasor;

LANE_INLINE vdouble load(const double *from)
{
    vdouble v;
    memcpy(&v, from, sizeof v);
    return v;
}

LANE_INLINE void store(double *to, vdouble v)
{
    memcpy(to, &v, sizeof v);
}

LANE_INLINE phasor product(phasor a, phasor b)
{
    return (phasor){d_fma(a.re, b.re, -(a.im * b.im)), d_fma(a.re, b.im, a.im * b.re)};
}

/* a b^power, where |b| = 1. */
LANE_INLINE phasor times_power(phasor a, phasor b, int power)
{
    b.im = power < 0 ? -b.im : b.im;
    for (int rest = abs(power); rest > 0; rest /= 2) {
        if (rest % 2)
            a = product(a, b);
        if (rest > 1)
            b = product(b, b);
    }
    return a;
}

/* sum + Re(amplitude wave) */
LANE_INLINE vdouble add_real_part(vdouble sum, cplx amplitude, phasor wave)
{
    sum = d_fma(d_all(real_part(amplitude)), wave.re, sum);
    return d_fma(d_all(imag_part(amplitude)), -wave.im, sum);
}

void KERNEL(set_turns)(time_block *b, const parabola phase[3])
{
    for (int k = 0; k < 3; k++)
        for (int first = 0; first < b->count; first += LANES) {
            const vdouble x = load(b->position + first);
            const vdouble slope = d_fma(x, d_all(phase[k].curvature), d_all(phase[k].slope));
            const vcplx turn = c_phase(v_from(-d_fma(x, slope, d_all(phase[k].middle))));
            store(b->turn[k].re + first, turn.re.hi);
            store(b->turn[k].im + first, turn.im.hi);
        }
}

void KERNEL(add_harmonics)(time_block *b, int count, const block_harmonic *harmonics)
{
    for (int first = 0; first < b->count; first += LANES) {
        phasor turn[3], wave = {load(b->wave.re + first), load(b->wave.im + first)};
        UNROLLED
        for (int i = 0; i < 3; i++)
            turn[i] = (phasor){load(b->turn[i].re + first), load(b->turn[i].im + first)};
        vdouble mean[2] = {0}, slope[2] = {0};
        for (const block_harmonic *h = harmonics; h < harmonics + count; h++) {
            wave =
                h->step[0] == 1 ? product(wave, turn[0]) : times_power(wave, turn[0], h->step[0]);
            if (h->step[1] | h->step[2])
                wave = times_power(times_power(wave, turn[1], h->step[1]), turn[2], h->step[2]);
            UNROLLED
            for (int i = 0; i < 2; i++) {
                mean[i] = add_real_part(mean[i], h->mean[i], wave);
                slope[i] = add_real_part(slope[i], h->slope[i], wave);
            }
        }
        store(b->wave.re + first, wave.re);
        store(b->wave.im + first, wave.im);
        UNROLLED
        for (int i = 0; i < 2; i++)
            store(b->strain[i] + first,
                  load(b->strain[i] + first) + d_fma(slope[i], load(b->position + first), mean[i]));
    }
}
