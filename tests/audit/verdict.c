/* Decides whether an estimate covers the truth, and keeps the score. */
#include "audit.h"

#include <stdio.h>
#include <stdlib.h>

/* An oracle is clearly sharper if its uncertainty is at most this part of the estimate. */
#define SHARP 0.25

void append_ratio(ratio_list *list, double ratio)
{
    double *longer = realloc(list->values, (list->count + 1) * sizeof *longer);
    if (!longer)
        abort();
    longer[list->count++] = ratio;
    list->values = longer;
}

static void print_measured(const char *label, measured x)
{
    printf("%s%.17Lg", label, creall(x.value));
    if (cimagl(x.value) != 0)
        printf("%+.17Lgi", cimagl(x.value));
    printf(" +- %.2g", x.error);
}

static void print_verdict(const job *j, const char *verdict, const char *name, measured result,
                          measured truth, double ratio)
{
    printf("%s %s %d: %s", verdict, j->owner->family, j->owner->index, name);
    print_measured(" = ", result);
    print_measured(", against ", truth);
    printf(" (ratio %.3g, %s)\n", ratio, j->missed_tolerance ? "tolerance_not_met" : "ok");
}

static void score(const job *j, const char *name, measured result, measured truth, bool conclusive,
                  ratio_list *list)
{
    tally *t = j->owner->tally;
    const double distance = (double)cabsl(result.value - truth.value);
    const double allowed = result.error + truth.error;
    const bool covered = distance <= allowed; /* A NaN anywhere is uncovered. */
    if (covered && result.value == 0 && truth.value == 0)
        return;
    const double ratio = distance == 0 && covered ? 0 : distance / allowed;
    if (!covered) {
        t->uncovered++;
        print_verdict(j, "UNCOVERED", name, result, truth, ratio);
        print_command(j);
    } else if (j->owner->verbose) {
        print_verdict(j, conclusive ? "covered" : "inconclusive", name, result, truth, ratio);
    }
    if (covered && !conclusive) {
        t->inconclusive++;
        return;
    }
    t->missed += j->missed_tolerance;
    append_ratio(list, isnan(ratio) ? INFINITY : ratio);
}

void judge(const job *j, const char *name, measured result, measured oracle)
{
    const bool conclusive = isfinite(result.error) && oracle.error <= SHARP * result.error;
    score(j, name, result, oracle, conclusive, &j->owner->tally->by_oracle);
}

void judge_symmetry(const job *j, const char *name, measured result, measured partner)
{
    const bool conclusive = isfinite(result.error + partner.error);
    score(j, name, result, partner, conclusive, &j->owner->tally->by_symmetry);
}
