/* The choice among the instruction sets in which the kernels are compiled. */
#ifndef GSF_KERNELS_H
#define GSF_KERNELS_H

#include "core/support.h"

/* From the slowest to the fastest. */
typedef enum { KERNELS_BASELINE, KERNELS_AVX2, KERNELS_AVX512, KERNEL_SETS } kernel_set;

/* The set that GSF_KERNELS names, or else the fastest. It is the same throughout a process. */
GSF_PRIVATE kernel_set gsf__kernel_set(void);

/* Fails if GSF_KERNELS names a set that this build or this processor lacks. */
gsf_status gsf__check_kernels(gsf_error *error);

#endif
