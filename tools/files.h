/* Questions about files, and what makes them last. */
#ifndef GSF_CALC_FILES_H
#define GSF_CALC_FILES_H

#include "text.h"

/* Why a file could not be made or replaced at this path, or NULL. */
const char *obstacle_to_writing(const char *path);

/* Makes the name of an existing file outlast a power cut, where its directory allows that. */
void sync_directory_of(const char *path);

#endif
