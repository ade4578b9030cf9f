/* From a file's bytes to lines of UTF-8. */
#ifndef GSF_CALC_DECODE_H
#define GSF_CALC_DECODE_H

#include "text.h"

enum { MAX_TABLE_BYTES = 16 << 20 };

/* Reads a file, or standard input for "-". Otherwise returns false and says why. */
bool read_table_file(const char *path, text *bytes, text *problem);

/*
 * Undoes UTF-16, UTF-32 and byte-order marks, ends lines with '\n', and turns typographic minus
 * signs and spaces into plain ones. Other bytes stay as they are, valid UTF-8 or not.
 */
bool decode_table(const char *bytes, size_t length, text *decoded, text *problem);

bool is_utf8(const char *string);

#endif
