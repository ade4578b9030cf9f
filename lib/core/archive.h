/*
 * The envelope of saved data: a signature, a version, a length, the content and a checksum.
 * docs/formats.md describes it. Numbers are little-endian on every machine.
 */
#ifndef GSF_ARCHIVE_H
#define GSF_ARCHIVE_H

#include "core/support.h"

#include <stdint.h>
#include <string.h>

enum { ARCHIVE_HEAD = 20, ARCHIVE_TAIL = 4 };

/* The content begins with one of these, or with the spin of the field of a force. */
enum { SAVED_MODEL = 100, SAVED_SAMPLE = 101 };

/* Each moves the cursor past what it wrote or read. */
static inline void write_integer(unsigned char **at, uint64_t value, int bytes)
{
    for (int i = 0; i < bytes; i++)
        *(*at)++ = (unsigned char)(value >> 8 * i);
}

static inline uint64_t read_integer(const unsigned char **at, int bytes)
{
    uint64_t value = 0;
    for (int i = 0; i < bytes; i++)
        value |= (uint64_t) * (*at)++ << 8 * i;
    return value;
}

static inline void write_double(unsigned char **at, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    write_integer(at, bits, sizeof bits);
}

static inline double read_double(const unsigned char **at)
{
    const uint64_t bits = read_integer(at, sizeof bits);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Writes the head and the tail round the content. `size` counts all three. */
GSF_PRIVATE void gsf__archive_seal(unsigned char *bytes, size_t size);

/* Checks them. `name` is what a message calls the data. */
GSF_PRIVATE gsf_status gsf__archive_check(const char *name, const unsigned char *bytes, size_t size,
                                          gsf_error *error);

/* Replaces a file in one step, or leaves it as it was. */
GSF_PRIVATE gsf_status gsf__archive_write(const char *path, const unsigned char *bytes, size_t size,
                                          gsf_error *error);

/* Reads as much of a file as its head calls for. The caller frees *bytes, whatever the status. */
GSF_PRIVATE gsf_status gsf__archive_read(const char *path, unsigned char **bytes, size_t *size,
                                         gsf_error *error);

#endif
