/* A force as bytes, in the format of docs/formats.md. */
#ifndef GSF_FORCE_FILE_H
#define GSF_FORCE_FILE_H

#include "body/force.h"

/* These serve the functions of the same names in the API. `kind` is the one that is wanted. */
gsf_status gsf__force_to_bytes(const body_force *force, size_t capacity, void *bytes, size_t *size,
                               gsf_error *error);
gsf_status gsf__force_from_bytes(const force_kind *kind, size_t size, const void *bytes,
                                 void *force, gsf_error *error);
gsf_status gsf__force_save(const body_force *force, const char *path, gsf_error *error);
gsf_status gsf__force_load(const force_kind *kind, const char *path, void *force, gsf_error *error);

#endif
