/* Reads and decodes a table. */
#define _POSIX_C_SOURCE 200809L
#include "sweep/decode.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

bool read_table_file(const char *path, text *bytes, text *problem)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    struct stat info;
    bool large = file && fstat(fileno(file), &info) == 0 && info.st_size > MAX_TABLE_BYTES;
    text_add(bytes, "", 0);
    while (file && !large && !feof(file) && !ferror(file)) {
        char block[1 << 16];
        text_add(bytes, block, fread(block, 1, sizeof block, file));
        large = bytes->length > MAX_TABLE_BYTES;
    }
    if (!file || ferror(file))
        text_format(problem, "%s", strerror(errno));
    else if (large)
        text_format(problem, "it is larger than the limit of %d MiB; split it",
                    MAX_TABLE_BYTES >> 20);
    if (file && file != stdin)
        fclose(file);
    return !problem->length;
}

static bool starts_with(const char *bytes, size_t length, const char *prefix, size_t prefix_length)
{
    return length >= prefix_length && memcmp(bytes, prefix, prefix_length) == 0;
}

static void add_code_point(text *t, unsigned long code)
{
    const int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char bytes[4] = {(char)(extra ? (0xff80U >> extra) | code >> 6 * extra : code)};
    for (int i = 1; i <= extra; i++)
        bytes[i] = (char)(0x80 | (code >> 6 * (extra - i) & 0x3f));
    text_add(t, bytes, extra + 1);
}

static unsigned long code_unit(const char *bytes, size_t width, bool big_endian)
{
    unsigned long unit = 0;
    for (size_t i = 0; i < width; i++)
        unit = unit << 8 | (unsigned char)bytes[big_endian ? i : width - 1 - i];
    return unit;
}

static bool widen(const char *bytes, size_t length, size_t width, bool big_endian, text *utf8)
{
    for (size_t i = 0; i + width <= length; i += width) {
        unsigned long code = code_unit(bytes + i, width, big_endian);
        if (width == 2 && code >> 10 == 0x36 && i + 4 <= length) {
            const unsigned long low = code_unit(bytes + i + 2, width, big_endian);
            if (low >> 10 == 0x37) {
                code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
                i += 2;
            }
        }
        if (code > 0x10ffff || code >> 11 == 0x1b)
            return false;
        add_code_point(utf8, code);
    }
    return length % width == 0;
}

static void simplify(const char *bytes, size_t length, text *decoded)
{
    static const char *const replacements[][2] = {
        {"\r\r\n", "\n"},      {"\r\n", "\n"},       {"\r", "\n"},
        {"\x1a", ""},          {"\xef\xbb\xbf", ""}, {"\xe2\x80\x8b", ""},
        {"\xe2\x88\x92", "-"}, {"\xc2\xa0", " "},    {"\xe2\x80\xaf", " "}};
    enum { REPLACEMENTS = sizeof replacements / sizeof *replacements };
    for (size_t i = 0; i < length;) {
        int k = bytes[i] >= ' ' && bytes[i] <= '~' ? REPLACEMENTS : 0;
        while (k < REPLACEMENTS &&
               !starts_with(bytes + i, length - i, replacements[k][0], strlen(replacements[k][0])))
            k++;
        const bool replaced = k < REPLACEMENTS;
        text_add(decoded, replaced ? replacements[k][1] : bytes + i,
                 replaced ? strlen(replacements[k][1]) : 1);
        i += replaced ? strlen(replacements[k][0]) : 1;
    }
}

bool decode_table(const char *bytes, size_t length, text *decoded, text *problem)
{
    text_add(decoded, "", 0);
    if (starts_with(bytes, length, "PK\3\4", 4) ||
        starts_with(bytes, length, "\xd0\xcf\x11\xe0", 4)) {
        text_format(problem, "it is a workbook or an archive; save the sheet as CSV");
        return false;
    }
    /* Without a mark, the zero half of the first character tells UTF-16 and its byte order. */
    const bool utf32 = starts_with(bytes, length, "\xff\xfe\0\0", 4) ||
                       starts_with(bytes, length, "\0\0\xfe\xff", 4);
    const bool big_endian = starts_with(bytes, length, "\xfe\xff", 2) || (length >= 2 && !bytes[0]);
    text wide = {0};
    bool valid = true;
    if (big_endian || starts_with(bytes, length, "\xff\xfe", 2) || (length >= 2 && !bytes[1])) {
        valid = widen(bytes, length, utf32 ? 4 : 2, big_endian, &wide);
        bytes = wide.data;
        length = wide.length;
    }
    simplify(bytes, length, decoded);
    text_free(&wide);
    if (!valid)
        text_format(problem, "it starts as UTF-%d but is cut short or damaged; save it as UTF-8",
                    utf32 ? 32 : 16);
    else if (strlen(decoded->data) != decoded->length)
        text_format(problem, "it holds a zero byte, so it is not a text table");
    return !problem->length;
}

bool is_utf8(const char *string)
{
    static const unsigned long least[] = {0, 0x80, 0x800, 0x10000};
    for (const unsigned char *c = (const unsigned char *)string; *c;) {
        const int extra = (*c >= 0xc0) + (*c >= 0xe0) + (*c >= 0xf0);
        if (*c >= 0xf8 || (*c >= 0x80 && !extra))
            return false;
        unsigned long code = *c++ & (extra ? 0x3fU >> extra : 0x7fU);
        for (int i = 0; i < extra; i++, c++) {
            if (*c >> 6 != 2)
                return false;
            code = code << 6 | (*c & 0x3fU);
        }
        if (code < least[extra] || code > 0x10ffff || code >> 11 == 0x1b)
            return false;
    }
    return true;
}
