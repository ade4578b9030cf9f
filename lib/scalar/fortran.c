/* Saves and loads for the Fortran module. */
#include "core/fortran.h"

#include <gsf/scalar.h>

DEFINE_FORTRAN_FILES(gsf_scalar_force)
