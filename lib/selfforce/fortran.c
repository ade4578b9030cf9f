/* Saves and loads for the Fortran module. */
#include "core/fortran.h"

#include <gsf/selfforce.h>

DEFINE_FORTRAN_FILES(gsf_force)
