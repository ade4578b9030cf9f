#include "report.h"

#include "families.h"

#include <stdio.h>
#include <stdlib.h>

static int ascending(const void *left, const void *right)
{
    const double x = *(const double *)left, y = *(const double *)right;
    return (x > y) - (x < y);
}

/* Prints the length, the median and the largest entry. */
static void print_ratios(ratio_list *list)
{
    if (list->count == 0) {
        printf("%8d%9s%9s", 0, "-", "-");
        return;
    }
    qsort(list->values, list->count, sizeof *list->values, ascending);
    printf("%8d%9.2g%9.2g", list->count, list->values[list->count / 2],
           list->values[list->count - 1]);
}

static int results_of(const tally *t)
{
    return t->by_oracle.count + t->by_symmetry.count;
}

static void print_heading(void)
{
    printf("\n%-23s%6s%8s%7s%10s%7s%8s%9s%9s%8s%9s%9s%7s%8s\n", "family", "cases", "results",
           "missed", "uncovered", "failed", "oracle", "median", "largest", "symm.", "median",
           "largest", "apart", "seconds");
}

static void print_row(const char *name, tally *t)
{
    printf("%-23s%6d%8d%7d%10d%7d", name, t->cases, results_of(t), t->missed, t->uncovered,
           t->failures);
    print_ratios(&t->by_oracle);
    print_ratios(&t->by_symmetry);
    printf("%7d%8.1f\n", t->inconclusive, t->seconds);
}

static void move_ratios(ratio_list *from, ratio_list *to)
{
    for (int i = 0; i < from->count; i++)
        append_ratio(to, from->values[i]);
    free(from->values);
}

static void absorb(tally *part, tally *total)
{
    total->cases += part->cases;
    total->missed += part->missed;
    total->uncovered += part->uncovered;
    total->failures += part->failures;
    total->inconclusive += part->inconclusive;
    total->seconds += part->seconds;
    move_ratios(&part->by_oracle, &total->by_oracle);
    move_ratios(&part->by_symmetry, &total->by_symmetry);
}

bool report(tally *tallies)
{
    tally total = {0};
    print_heading();
    for (int i = 0; families[i].name; i++) {
        if (tallies[i].cases)
            print_row(families[i].name, &tallies[i]);
        absorb(&tallies[i], &total);
    }
    print_row("all", &total);
    free(total.by_oracle.values);
    free(total.by_symmetry.values);
    puts("Medians and maxima are of error/estimate. Comparisons counted apart were inconclusive.");
    if (results_of(&total) == 0)
        puts("Nothing was compared.");
    return results_of(&total) > 0 && total.uncovered == 0 && total.failures == 0;
}
