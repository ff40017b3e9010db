/* The live objects, by ids that are never used again, so that a stale handle can only miss. */

#include <stdlib.h>
#include <time.h>

#include "gateway.h"

typedef struct {
    uint64_t id;
    handle_kind kind;
    void *object;
} entry;

static const char *const CLASS_NAMES[] = {
#define KIND(upper, lower, class_name) "motjvie." #class_name,
#include "kinds.h"
#undef KIND
};

static entry *entries;
static size_t count, capacity;
static uint64_t last_id;

static void destroy(handle_kind kind, void *object) {
    switch (kind) {
#define KIND(upper, lower, class_name) case KIND_##upper: motjvie_##lower##_destroy(object); break;
#include "kinds.h"
#undef KIND
    }
}

static bool is_id(const mxArray *array) { return mxIsUint64(array) && mxGetNumberOfElements(array) == 1; }

static entry *find(const mxArray *array) {
    const uint64_t id = is_id(array) ? *(const uint64_t *)mxGetData(array) : 0;
    for (size_t i = count; i-- > 0;) {
        if (entries[i].id == id) return &entries[i];
    }
    return NULL;
}

void *get_handle(const call *c, int i, handle_kind kind) {
    const mxArray *array = get_input(c, i);
    const entry *found = find(array);
    if (found && found->kind == kind) return found->object;
    if (found || !is_id(array)) REFUSE("expected one %s", CLASS_NAMES[kind]);
    mexErrMsgIdAndTxt("motjvie:invalidHandle", "this %s was deleted, made without arguments, loaded from a file or "
                      "sent to a parallel worker; create one where it is used, such as inside the parfor loop",
                      CLASS_NAMES[kind]);
    return NULL;
}

void put_handle(call *c, handle_kind kind, void *object) {
    if (count == capacity) {
        entry *grown = realloc(entries, (2 * capacity + 16) * sizeof *entries);
        if (!grown) {
            destroy(kind, object);
            mexErrMsgIdAndTxt("motjvie:outOfMemory", "there is no memory for another handle; delete some");
        }
        entries = grown;
        capacity = 2 * capacity + 16;
    }
    /* Objects can outlive this file, after munlock, or meet another copy of it. The clocks keep those ids apart. */
    if (last_id == 0) last_id = ((uint64_t)time(NULL) << 30) + (uint64_t)clock();
    entries[count++] = (entry){++last_id, kind, object};
    mxArray *id = mxCreateNumericMatrix(1, 1, mxUINT64_CLASS, mxREAL);
    *(uint64_t *)mxGetData(id) = last_id;
    put(c, 0, id);
}

void delete_handle(const call *c, int i) {
    entry *found = find(get_input(c, i));
    if (found) {
        destroy(found->kind, found->object);
        *found = entries[--count];
    }
}

void delete_all_handles(void) {
    for (size_t i = 0; i < count; i++) destroy(entries[i].kind, entries[i].object);
    free(entries);
    entries = NULL;
    count = capacity = 0;
}

size_t count_handles(void) { return count; }
