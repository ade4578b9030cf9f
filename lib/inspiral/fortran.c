/* Saves and loads for the Fortran module. */
#include "core/fortran.h"

#include <gsf/model.h>

DEFINE_FORTRAN_FILES(gsf_model)
