/* Saves and loads a model. docs/formats.md describes the bytes. */
#include "core/archive.h"
#include "inspiral/model_internal.h"
#include "inspiral/spherical.h"

enum { BOX_NUMBERS = 9, AXIS_NUMBERS = 2 + AXIS_NODES };
enum {
    BOX_BYTES = 4 + 8 * BOX_NUMBERS,
    TABLE_BYTES = 8 * (1 + ERROR_GROUPS + AXES * AXIS_NUMBERS) + 2 * 4,
    KEY_BYTES = 8,
    TERM_BYTES = AXES + 4,
    ENTRY_BYTES = 4 + 2 * 8
};

static size_t size_of_model(const gsf_model *model)
{
    size_t size = ARCHIVE_HEAD + BOX_BYTES + ARCHIVE_TAIL;
    for (const table *t = model->table; t < model->table + TABLES; t++)
        size += TABLE_BYTES + KEY_BYTES * t->keys.count + TERM_BYTES * t->terms.count +
                ENTRY_BYTES * t->entries.count;
    return size;
}

static void write_doubles(unsigned char **at, int count, const double *numbers)
{
    for (int i = 0; i < count; i++)
        write_double(at, numbers[i]);
}

static void write_table(unsigned char **at, const table *t)
{
    write_double(at, t->tolerance);
    write_doubles(at, ERROR_GROUPS, t->error);
    for (const axis *a = t->axis; a < t->axis + AXES; a++) {
        write_doubles(at, 2, (const double[]){a->low, a->high});
        write_doubles(at, AXIS_NODES, a->node);
    }
    write_integer(at, t->keys.count, 4);
    write_integer(at, t->terms.count, 4);
    const table_key *key = t->keys.items;
    const table_term *term = t->terms.items;
    const table_entry *entry = t->entries.items;
    for (size_t i = 0; i < t->keys.count; i++)
        write_integer(at, key[i], KEY_BYTES);
    for (size_t j = 0, i = 0; j < t->terms.count; j++) {
        for (int k = 0; k < AXES; k++)
            write_integer(at, term[j].degree[k], 1);
        write_integer(at, term[j].end - i, 4);
        for (; i < term[j].end; i++) {
            write_integer(at, entry[i].place, 4);
            write_double(at, real_part(entry[i].value));
            write_double(at, imag_part(entry[i].value));
        }
    }
}

gsf_status gsf_model_to_bytes(const gsf_model *model, size_t capacity, void *bytes, size_t *size,
                              gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(size);
    TRY(gsf__check_model(model, error));
    *size = size_of_model(model);
    if (!bytes && capacity == 0)
        return GSF_OK;
    REQUIRE_POINTER(bytes);
    REQUIRE(capacity >= *size, "the model takes %zu bytes, and there is room for %zu", *size,
            capacity);
    const gsf_box *b = &model->box;
    unsigned char *at = (unsigned char *)bytes + ARCHIVE_HEAD;
    write_integer(&at, SAVED_MODEL, 4);
    write_doubles(&at, BOX_NUMBERS,
                  (const double[]){b->a.low, b->a.high, b->p.low, b->p.high, b->e.low, b->e.high,
                                   b->x.low, b->x.high, b->end_gap});
    for (int i = 0; i < TABLES; i++)
        write_table(&at, &model->table[i]);
    gsf__archive_seal(bytes, *size);
    return GSF_OK;
}

gsf_status gsf_model_save(const gsf_model *model, const char *path, gsf_error *error)
{
    REQUIRE_POINTER(path);
    size_t size;
    TRY(gsf_model_to_bytes(model, 0, NULL, &size, error));
    unsigned char *bytes = malloc(size);
    gsf_status status = bytes ? gsf_model_to_bytes(model, size, bytes, &size, error) : NO_MEMORY();
    if (status == GSF_OK)
        status = gsf__archive_write(path, bytes, size, error);
    free(bytes);
    return status;
}

typedef struct {
    const char *name;
    const unsigned char *at, *end;
} reader;

/* These expect the reader `r` in scope. */
#define SOUND(condition, what) CHECK(condition, GSF_BAD_DATA, "%.150s is damaged: " what, r->name)
#define HAS_ROOM(count, bytes)                                                                     \
    SOUND((count) <= (size_t)(r->end - r->at) / (bytes), "its counts exceed its length")

static void read_doubles(reader *r, int count, double *numbers)
{
    for (int i = 0; i < count; i++)
        numbers[i] = read_double(&r->at);
}

static gsf_status read_term(reader *r, table *t, gsf_error *error)
{
    HAS_ROOM(1, TERM_BYTES);
    table_term term;
    for (int k = 0; k < AXES; k++) {
        term.degree[k] = (unsigned char)read_integer(&r->at, 1);
        SOUND(term.degree[k] < AXIS_NODES, "a degree is too high");
    }
    const size_t count = (size_t)read_integer(&r->at, 4);
    HAS_ROOM(count, ENTRY_BYTES);
    SOUND(t->kind != RATES_TABLE || count == FLUX_FUNCTIONS, "a term lacks one of the rates");
    table_entry *entry = list_extend(&t->entries, count, sizeof *entry);
    if (!entry)
        return NO_MEMORY();
    for (size_t i = 0; i < count; i++) {
        double part[2];
        entry[i].place = (uint32_t)read_integer(&r->at, 4);
        read_doubles(r, 2, part);
        entry[i].value = make_cplx(part[0], part[1]);
        SOUND(entry[i].place < t->keys.count && isfinite(part[0] + part[1]) &&
                  (t->kind != RATES_TABLE || entry[i].place == i),
              "a coefficient makes no sense");
    }
    term.end = t->entries.count;
    return list_append(&t->terms, &term, 1, sizeof term, error);
}

static gsf_status read_table(reader *r, table *t, gsf_error *error)
{
    HAS_ROOM(1, TABLE_BYTES);
    read_doubles(r, 1, &t->tolerance);
    read_doubles(r, ERROR_GROUPS, t->error);
    const bool needed = t->kind == RATES_TABLE || t->tolerance != 0;
    SOUND(!needed || (t->tolerance > 0 && t->tolerance < 1), "a tolerance is out of range");
    SOUND(t->error[0] >= 0 && t->error[1] >= 0 && t->error[2] >= 0, "an error makes no sense");
    for (axis *a = t->axis; a < t->axis + AXES; a++) {
        read_doubles(r, 1, &a->low);
        read_doubles(r, 1, &a->high);
        read_doubles(r, AXIS_NODES, a->node);
        SOUND(!needed || gsf__axis_prepare(a), "an axis makes no sense");
    }
    const size_t keys = (size_t)read_integer(&r->at, 4), terms = (size_t)read_integer(&r->at, 4);
    SOUND(needed == (keys > 0) && needed == (terms > 0), "a table is empty");
    HAS_ROOM(keys, KEY_BYTES);
    for (size_t i = 0; i < keys; i++) {
        const table_key key = read_integer(&r->at, KEY_BYTES);
        SOUND(is_sound_key(t->kind, key, i), "a mode is out of range");
        TRY(list_append(&t->keys, &key, 1, sizeof key, error));
    }
    for (size_t j = 0; j < terms; j++)
        TRY(read_term(r, t, error));
    return GSF_OK;
}

static gsf_status read_model(reader *r, gsf_model *model, gsf_error *error)
{
    CHECK(r->end - r->at >= BOX_BYTES && read_integer(&r->at, 4) == SAVED_MODEL, GSF_BAD_DATA,
          "%.150s was saved by libgsf, but is no model", r->name);
    double n[BOX_NUMBERS];
    read_doubles(r, BOX_NUMBERS, n);
    model->box = (gsf_box){{n[0], n[1]}, {n[2], n[3]}, {n[4], n[5]}, {n[6], n[7]}, n[8]};
    SOUND(gsf__check_box(&model->box, NULL) == GSF_OK && n[8] > 0, "its box makes no sense");
    for (table_kind kind = 0; kind < TABLES; kind++) {
        model->table[kind].kind = kind;
        TRY(read_table(r, &model->table[kind], error));
    }
    SOUND(r->at == r->end, "its length exceeds its counts");
    return gsf__judge_model(model, "", error);
}

static gsf_status from_bytes(const char *name, size_t size, const unsigned char *bytes,
                             gsf_model **model, gsf_error *error)
{
    TRY(gsf__archive_check(name, bytes, size, error));
    gsf_model *made = calloc(1, sizeof *made);
    if (!made)
        return NO_MEMORY();
    const gsf_status status =
        read_model(&(reader){name, bytes + ARCHIVE_HEAD, bytes + size - ARCHIVE_TAIL}, made, error);
    if (has_result(status))
        *model = made;
    else
        gsf_model_free(made);
    return status;
}

gsf_status gsf_model_from_bytes(size_t size, const void *bytes, gsf_model **model, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(model);
    *model = NULL;
    REQUIRE_POINTER(bytes);
    return from_bytes("the data", size, bytes, model, error);
}

gsf_status gsf_model_load(const char *path, gsf_model **model, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(model);
    *model = NULL;
    REQUIRE_POINTER(path);
    unsigned char *bytes;
    size_t size;
    gsf_status status = gsf__archive_read(path, &bytes, &size, error);
    if (status == GSF_OK)
        status = from_bytes(path, size, bytes, model, error);
    free(bytes);
    return status;
}
