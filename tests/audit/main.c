/* Checks on random cases that the error estimates of the library cover the truth. */
#include "draw.h"
#include "families.h"
#include "report.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "Usage: audit [flags]\n"
    "  --family A,B  the families with these names, or that begin with them and a hyphen\n"
    "  --case N      case N of each alone; it may lie beyond the usual number\n"
    "  --cases N     so many cases of each, in place of the usual number\n"
    "  --sample N    every Nth case of each\n"
    "  --shard I/N   the Ith of N parts of those cases, 1 <= I <= N\n"
    "  --seed N      other cases (default 1)\n"
    "  --limit N     the seconds after which a case fails (default 300)\n"
    "  --verbose     prints every job and every comparison\n"
    "The families, with their numbers of cases and the functions that they judge:\n";

typedef struct {
    const char *families; /* NULL for all. */
    int only_case;        /* -1 for all. */
    int cases;            /* 0 for the usual number. */
    int sample, shard, shards, seed, limit;
    bool verbose;
} selection;

/* Reads a number of at least `least`, which the character `end` must follow. */
static bool read_number(const char *text, char end, int least, int *number)
{
    char *rest;
    errno = 0;
    const long value = strtol(text, &rest, 10);
    if (errno || rest == text || *rest != end || value < least || value >= INT_MAX)
        return false;
    *number = (int)value;
    return true;
}

static size_t word_length(const char *list)
{
    return strcspn(list, ",");
}

static const char *next_word(const char *list)
{
    const char *comma = strchr(list, ',');
    return comma ? comma + 1 : NULL;
}

static bool word_names(const char *word, const family *f)
{
    const size_t length = word_length(word);
    return strncmp(word, f->name, length) == 0 && (!f->name[length] || f->name[length] == '-');
}

static bool is_selected(const selection *s, const family *f)
{
    for (const char *word = s->families; word; word = next_word(word))
        if (word_names(word, f))
            return true;
    return !s->families;
}

static bool names_families(const char *list)
{
    for (const char *word = list; word; word = next_word(word)) {
        const family *f = families;
        while (f->name && !word_names(word, f))
            f++;
        if (!f->name)
            return false;
    }
    return true;
}

static bool read_flag(const char *flag, const char *value, selection *s)
{
    if (strcmp(flag, "--family") == 0) {
        s->families = value;
        return names_families(value);
    }
    if (strcmp(flag, "--shard") == 0)
        return read_number(value, '/', 1, &s->shard) &&
               read_number(strchr(value, '/') + 1, '\0', s->shard, &s->shards);
    return (strcmp(flag, "--case") == 0 && read_number(value, '\0', 0, &s->only_case)) ||
           (strcmp(flag, "--cases") == 0 && read_number(value, '\0', 1, &s->cases)) ||
           (strcmp(flag, "--sample") == 0 && read_number(value, '\0', 1, &s->sample)) ||
           (strcmp(flag, "--seed") == 0 && read_number(value, '\0', 0, &s->seed)) ||
           (strcmp(flag, "--limit") == 0 && read_number(value, '\0', 1, &s->limit));
}

static bool read_flags(int argc, char **argv, selection *s)
{
    *s = (selection){NULL, -1, .sample = 1, .shard = 1, .shards = 1, .seed = 1, .limit = 300};
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--verbose") == 0)
            s->verbose = true;
        else if (i + 1 < argc && read_flag(argv[i], argv[i + 1], s))
            i++;
        else
            return false;
    }
    return true;
}

static void print_usage(FILE *stream)
{
    fputs(usage, stream);
    for (const family *f = families; f->name; f++)
        fprintf(stream, "  %-24s%4d  %s\n", f->name, f->cases, f->judges);
}

static void run_case(const selection *s, const family *f, int index, tally *t)
{
    const double start = cpu_seconds();
    audit_case c = {.family = f->name,
                    .index = index,
                    .random = seed_of_case(s->seed, f->name, index),
                    .deadline = start + s->limit,
                    .verbose = s->verbose,
                    .tally = t};
    f->run(&c);
    const double seconds = cpu_seconds() - start;
    t->cases++;
    t->seconds += seconds;
    if (s->verbose)
        printf("%s %d took %.2f s\n", f->name, index, seconds);
    fflush(stdout);
}

/* `turn` deals the cases out to the shards. */
static void run_family(const selection *s, const family *f, int *turn, tally *t)
{
    const bool single = s->only_case >= 0;
    const long end = single ? s->only_case + 1 : (s->cases ? s->cases : f->cases);
    for (long index = single ? s->only_case : 0; index < end; index += s->sample)
        if ((*turn)++ % s->shards == s->shard - 1)
            run_case(s, f, (int)index, t);
}

int main(int argc, char **argv)
{
    selection s;
    if (!read_flags(argc, argv, &s)) {
        const bool asked = argc == 2 && strcmp(argv[1], "--help") == 0;
        print_usage(asked ? stdout : stderr);
        return asked ? 0 : 2;
    }
    int count = 0, turn = 0;
    while (families[count].name)
        count++;
    tally *tallies = calloc(count + 1, sizeof *tallies);
    if (!tallies)
        abort();
    for (int i = 0; i < count; i++)
        if (is_selected(&s, &families[i]))
            run_family(&s, &families[i], &turn, &tallies[i]);
    const bool passed = report(tallies);
    free(tallies);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
