/* Growing strings, and the syntax of numbers. */
#include "text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int complain(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("gsf-calc: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return status;
}

void *resize(void *items, size_t count, size_t size)
{
    items = realloc(items, count ? count * size : 1);
    if (!items)
        exit(complain(EXIT_FAILED, "out of memory"));
    return items;
}

static char *extend(text *t, size_t length)
{
    if (t->length + length >= t->capacity) {
        t->capacity = 2 * (t->length + length) + 1;
        t->data = resize(t->data, t->capacity, 1);
    }
    t->length += length;
    t->data[t->length] = '\0';
    return t->data + t->length - length;
}

void text_add(text *t, const char *bytes, size_t length)
{
    memcpy(extend(t, length), bytes, length);
}

void text_format(text *t, const char *format, ...)
{
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    const size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    vsnprintf(extend(t, length), length + 1, format, again);
    va_end(again);
    va_end(arguments);
}

void text_add_json(text *t, const char *string)
{
    text_add(t, "\"", 1);
    for (const char *c = string; *c; c++)
        if ((unsigned char)*c < ' ')
            text_format(t, "\\u%04x", *c);
        else
            text_format(t, *c == '"' || *c == '\\' ? "\\%c" : "%c", *c);
    text_add(t, "\"", 1);
}

void text_add_csv(text *t, const char *string)
{
    if (!*string)
        return;
    /* A spreadsheet may drop the blanks at the start, which control characters become here. */
    const char *first = string;
    while (*first && (unsigned char)*first <= ' ')
        first++;
    const bool formula = (*first && strchr("=+-@", *first)) || strchr("\t\r", *string);
    text_format(t, formula ? "\"'" : "\"");
    for (const char *c = string; *c; c++)
        text_format(t, *c == '"' ? "\"%c" : "%c", (unsigned char)*c < ' ' ? ' ' : *c);
    text_add(t, "\"", 1);
}

void text_free(text *t)
{
    free(t->data);
    *t = (text){0};
}

bool normalize_number(const char *written, char normal[NUMBER_SIZE])
{
    const char *digits = "0123456789", *c = written + (*written == '+' || *written == '-');
    const size_t whole = strspn(c, digits);
    c += whole;
    const size_t fraction = *c == '.' ? strspn(++c, digits) : 0;
    c += fraction;
    const size_t length = strlen(written);
    if (whole + fraction == 0 || length >= NUMBER_SIZE)
        return false;
    memcpy(normal, written, length + 1);
    if (!*c)
        return true;
    if (!strchr("eEdDqQ", *c))
        return false;
    normal[c++ - written] = 'e';
    c += *c == '+' || *c == '-';
    return *c && !c[strspn(c, digits)];
}
