/* Reads the lists and numbers of Mathematica and NumPy. */
#include "sweep/lists.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\n"
#define DIGITS "0123456789"

/* Past blanks and Mathematica's comments. */
static const char *skip_comments(const char *c)
{
    for (c += strspn(c, BLANKS); strncmp(c, "(*", 2) == 0 && strstr(c, "*)");
         c += strspn(c, BLANKS))
        c = strstr(c, "*)") + 2;
    return c;
}

void unfold_lists(text *t)
{
    const char *c = skip_comments(t->data);
    const char open = *c, close = open == '{' ? '}' : ']';
    const int row_depth = *c && *skip_comments(c + 1) == open ? 2 : 1;
    if (open != '{' && !(open == '[' && row_depth == 2))
        return;
    text rows = {0};
    text_add(&rows, "", 0);
    bool quoted = false;
    for (int depth = 0; *c; c++) {
        quoted ^= *c == '"';
        const int step = quoted ? 0 : (*c == open) - (*c == close);
        /* A line that ends in a backslash goes on, even within a number. */
        if (strncmp(c, "\\\n", 2) == 0)
            c++;
        else if (step < 0 && depth == row_depth)
            text_add(&rows, "\n", 1);
        else if (depth >= row_depth)
            text_add(&rows, *c == '\n' ? " " : c, 1);
        depth += step;
    }
    text_free(t);
    *t = rows;
}

/* By long division, to more digits than any precision has. */
static bool read_fraction(const char *written, char normal[NUMBER_SIZE])
{
    enum { MOST_DIGITS = 17, DECIMALS = 55 };
    const char *top = written + (*written == '-'), *bottom = strchr(top, '/') + 1;
    const size_t above = strspn(top, DIGITS), below = strspn(bottom, DIGITS);
    if (top + above + 1 != bottom || bottom[below] || above < 1 || above > MOST_DIGITS ||
        below > MOST_DIGITS)
        return false;
    const long long divisor = strtoll(bottom, NULL, 10);
    long long rest = strtoll(top, NULL, 10);
    if (divisor == 0)
        return false;
    char *end =
        normal + snprintf(normal, NUMBER_SIZE, "%s%lld.", top > written ? "-" : "", rest / divisor);
    for (int i = 0; i < DECIMALS && (rest = rest % divisor * 10) > 0; i++)
        *end++ = DIGITS[rest / divisor];
    *end = '\0';
    return true;
}

bool read_number(const char *written, char normal[NUMBER_SIZE])
{
    if (strchr(written, '/'))
        return read_fraction(written, normal);
    char plain[NUMBER_SIZE];
    const char *wrapper = "np.float64(";
    const bool wrapped =
        strncmp(written, wrapper, strlen(wrapper)) == 0 && written[strlen(written) - 1] == ')';
    if (snprintf(plain, sizeof plain, "%s", written + (wrapped ? strlen(wrapper) : 0)) >=
        NUMBER_SIZE)
        return false;
    plain[strlen(plain) - wrapped] = '\0';
    char *comma = strchr(plain, ','), *precision = strchr(plain, '`');
    if (comma)
        *comma = '.';
    if (precision) {
        const char *after = precision + strspn(precision, "`");
        after += strspn(after, DIGITS ".");
        memmove(precision, after, strlen(after) + 1);
    }
    char *power = strstr(plain, "*^");
    if (power) {
        *power = 'e';
        memmove(power + 1, power + 2, strlen(power + 2) + 1);
    }
    return normalize_number(plain, normal);
}
