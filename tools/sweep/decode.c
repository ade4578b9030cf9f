/* Reads and decodes a table. */
#define _POSIX_C_SOURCE 200809L
#include "sweep/decode.h"

#include "sweep/lists.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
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

/* Turns UTF-16 or UTF-32 into UTF-8, or says why it cannot. */
static void convert(const char *from, const char *bytes, size_t length, text *out, text *problem)
{
    text_add(out, "", 0);
    iconv_t converter = iconv_open("UTF-8", from);
    if ((intptr_t)converter == -1) {
        text_format(problem, "it is in %s, which this system cannot convert (%s); save it as UTF-8",
                    from, strerror(errno));
        return;
    }
    bool valid = true;
    for (char *in = (char *)bytes; valid && length > 0;) {
        char block[4096], *end = block;
        size_t room = sizeof block;
        valid = iconv(converter, &in, &length, &end, &room) != (size_t)-1 || errno == E2BIG;
        text_add(out, block, (size_t)(end - block));
    }
    iconv_close(converter);
    if (!valid)
        text_format(problem, "it starts as %.6s but is cut short or damaged; save it as UTF-8",
                    from);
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
    if (starts_with(bytes, length, "\x93NUMPY", 6)) {
        text_format(problem, "it is a binary array of NumPy; write it with numpy.savetxt");
        return false;
    }
    /* Without a mark, the zero half of the first character tells UTF-16 and its byte order. */
    const bool utf32 = starts_with(bytes, length, "\xff\xfe\0\0", 4) ||
                       starts_with(bytes, length, "\0\0\xfe\xff", 4);
    const bool big_endian = starts_with(bytes, length, "\xfe\xff", 2) || (length >= 2 && !bytes[0]);
    text wide = {0};
    if (big_endian || starts_with(bytes, length, "\xff\xfe", 2) || (length >= 2 && !bytes[1])) {
        static const char *const encodings[2][2] = {{"UTF-16LE", "UTF-16BE"},
                                                    {"UTF-32LE", "UTF-32BE"}};
        convert(encodings[utf32][big_endian], bytes, length, &wide, problem);
        bytes = wide.data;
        length = wide.length;
    }
    simplify(bytes, length, decoded);
    text_free(&wide);
    if (problem->length)
        return false;
    if (strlen(decoded->data) != decoded->length)
        text_format(problem, "it holds a zero byte, so it is not a text table");
    else
        unfold_lists(decoded);
    return !problem->length;
}

bool is_utf8(const char *string)
{
    /* By the number of bytes that follow the first: the least character that needs so many. */
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    for (const unsigned char *c = (const unsigned char *)string; *c;) {
        const int following = (*c >= 0xc0) + (*c >= 0xe0) + (*c >= 0xf0);
        if (*c >= 0xf8 || (*c & 0xc0) == 0x80)
            return false;
        uint32_t character = *c++ & 0x7fU >> following;
        for (int i = 0; i < following; i++, c++) {
            if ((*c & 0xc0) != 0x80)
                return false;
            character = character << 6 | (*c & 0x3f);
        }
        const bool surrogate = character >= 0xd800 && character <= 0xdfff;
        if (character < least[following] || character > 0x10ffff || surrogate)
            return false;
    }
    return true;
}
