/* What Mathematica and NumPy write for lists and for numbers. */
#ifndef GSF_CALC_LISTS_H
#define GSF_CALC_LISTS_H

#include "text.h"

/* If the text is a list of rows, in braces or in double brackets, turns it into a line for each. */
void unfold_lists(text *t);

/* As normalize_number(), but also for a decimal comma, 1.5*^-3, 0.9`20, 9/10 and np.float64(0.9).
 */
bool read_number(const char *written, char normal[NUMBER_SIZE]);

#endif
