/* An array that grows. */
#ifndef GSF_LIST_H
#define GSF_LIST_H

#include "core/support.h"

/* Starts as {0}. Its items are all of one size, which each call states. */
typedef struct {
    void *items;
    size_t count, capacity;
} list;

/* Appends items that are all zero, and returns the first of them; or NULL for lack of memory. */
static inline void *list_extend(list *l, size_t count, size_t size)
{
    if (l->count + count >= l->capacity) {
        const size_t capacity = l->count + count + l->count / 2 + 1;
        void *larger = enlarged(l->items, l->count * size, capacity * size);
        if (!larger)
            return NULL;
        l->items = larger;
        l->capacity = capacity;
    }
    l->count += count;
    return memset((char *)l->items + (l->count - count) * size, 0, count * size);
}

static inline gsf_status list_append(list *l, const void *items, size_t count, size_t size,
                                     gsf_error *error)
{
    void *room = list_extend(l, count, size);
    if (!room)
        return NO_MEMORY();
    if (count > 0)
        memcpy(room, items, count * size);
    return GSF_OK;
}

static inline void list_free(list *l)
{
    free(l->items);
    *l = (list){0};
}

#endif
