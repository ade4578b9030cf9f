/* The stages selfforce and scalar each hold a copy of lib/body, since neither uses the other. */
#ifndef GSF_LINKAGE_H
#define GSF_LINKAGE_H

/*
 * Marks the definition of every function here that is not static. A program that links the whole
 * of both archives then keeps one of the two copies.
 */
#define IN_TWO_STAGES __attribute__((weak))

#endif
