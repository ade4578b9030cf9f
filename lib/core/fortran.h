/*
 * The functions that take a path, for a Fortran string. The module calls them as it would any
 * external procedure: the name ends in an underscore, arguments come by reference, and the length
 * of the string comes last. Wrappers inside the module would make every program link every stage.
 */
#ifndef GSF_FORTRAN_H
#define GSF_FORTRAN_H

#include "core/support.h"

enum { FORTRAN_PATH_SIZE = 4096 };

/* The string up to a NUL, if it has one, and without the blanks that pad it. */
static inline gsf_status trim_path(const char *string, size_t length, char path[FORTRAN_PATH_SIZE],
                                   gsf_error *error)
{
    const char *end = memchr(string, '\0', length);
    length = end ? (size_t)(end - string) : length;
    while (length > 0 && string[length - 1] == ' ')
        length--;
    CHECK(length < FORTRAN_PATH_SIZE, GSF_FILE_ERROR, "the path %.100s... is too long", string);
    memcpy(path, string, length);
    path[length] = '\0';
    return GSF_OK;
}

/* Defines NOUN_save_string and NOUN_load_string for a type of force. */
#define DEFINE_FORTRAN_FILES(noun)                                                                 \
    typedef noun saved_force;                                                                      \
    GSF_API gsf_status noun##_save_string_(const saved_force *const *force, const char *string,    \
                                           gsf_error *error, size_t length);                       \
    GSF_API gsf_status noun##_load_string_(const char *string, saved_force **force,                \
                                           gsf_error *error, size_t length);                       \
    gsf_status noun##_save_string_(const saved_force *const *force, const char *string,            \
                                   gsf_error *error, size_t length)                                \
    {                                                                                              \
        char path[FORTRAN_PATH_SIZE];                                                              \
        TRY(trim_path(string, length, path, error));                                               \
        return noun##_save(*force, path, error);                                                   \
    }                                                                                              \
    gsf_status noun##_load_string_(const char *string, saved_force **force, gsf_error *error,      \
                                   size_t length)                                                  \
    {                                                                                              \
        char path[FORTRAN_PATH_SIZE];                                                              \
        *force = NULL;                                                                             \
        TRY(trim_path(string, length, path, error));                                               \
        return noun##_load(path, force, error);                                                    \
    }

#endif
