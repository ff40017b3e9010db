/* Checks the type and size of inputs. Their values are the library's to judge. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "gateway.h"

const mxArray *get_input(const call *c, int i) {
    if (i >= c->input_count) REFUSE("%s needs more than %d inputs", c->command, c->input_count);
    return c->inputs[i];
}

/* What the user passed, before call.m converted it. */
static const char *describe(const mxArray *array) {
    if (mxIsUint8(array)) return "text";
    if (mxIsUint64(array)) return "a motjvie object";
    if (mxIsChar(array)) return "text of several rows";
    if (mxIsCell(array) && !mxIsEmpty(array) && mxIsChar(mxGetCell(array, 0))) {
        return mxArrayToString(mxGetCell(array, 0));
    }
    return mxIsDouble(array) ? "numeric" : mxGetClassName(array);
}

reals get_reals(const call *c, int i, const char *name) {
    const mxArray *array = get_input(c, i);
    if (mxIsSparse(array)) REFUSE("%s is sparse; convert it with full()", name);
    if (!mxIsDouble(array)) REFUSE("%s must be numeric, not %s", name, describe(array));
    if (mxIsComplex(array)) REFUSE("%s is complex; it must be real", name);
    return (reals){mxGetPr(array), mxGetNumberOfElements(array)};
}

reals get_list(const call *c, int i, const char *name) {
    const reals list = get_reals(c, i, name);
    const mwSize *size = mxGetDimensions(c->inputs[i]);
    if (list.len > 0 && (size_t)size[0] != list.len && (size_t)size[1] != list.len) {
        REFUSE("%s must be a row or a column", name);
    }
    return list;
}

reals get_columns(const call *c, int i, const char *name, size_t rows) {
    const reals columns = get_reals(c, i, name);
    const size_t found = mxGetM(c->inputs[i]);
    if (found != rows && columns.len != rows && columns.len > 0) {
        REFUSE("%s must be %d x N, but the number of rows is %.0f", name, (int)rows, (double)found);
    }
    return columns;
}

reals get_vectors(const call *c, int i, const char *name) { return get_columns(c, i, name, 3); }

const double *get_tuple(const call *c, int i, const char *name, size_t len) {
    const reals tuple = get_reals(c, i, name);
    if (tuple.len != len) {
        REFUSE("%s must have %d element%s, not %.0f", name, (int)len, len == 1 ? "" : "s", (double)tuple.len);
    }
    return tuple.values;
}

double get_real(const call *c, int i, const char *name) { return *get_tuple(c, i, name, 1); }

static int64_t to_whole(double value, double most, const char *name) {
    if (!(fabs(value) <= most) || value != floor(value)) {
        REFUSE("%s must be whole and of at most %.0f in size, not %.15g", name, most, value);
    }
    return (int64_t)value;
}

/* Beyond this, a double no longer holds every whole number. */
static const double FLINTMAX = 9007199254740992.0;

int32_t get_int32(const call *c, int i, const char *name) {
    return (int32_t)to_whole(get_real(c, i, name), INT32_MAX, name);
}

int64_t get_int64(const call *c, int i, const char *name) { return to_whole(get_real(c, i, name), FLINTMAX, name); }

uint64_t get_bytes(const call *c, int i, const char *name) {
    const int64_t bytes = get_int64(c, i, name);
    if (bytes < 0) REFUSE("%s is %.0f; give a number of bytes, or 0 for no limit", name, (double)bytes);
    return (uint64_t)bytes;
}

const int32_t *to_indices(reals numbers, const char *name) {
    int32_t *out = mxCalloc(numbers.len + 1, sizeof *out);
    for (size_t i = 0; i < numbers.len; i++) {
        if (numbers.values[i] < 1) REFUSE("%s count from 1, but one is %.15g", name, numbers.values[i]);
        out[i] = (int32_t)to_whole(numbers.values[i], INT32_MAX, name) - 1;
    }
    return out;
}

const int32_t *to_int32s(reals numbers, const char *name) {
    int32_t *out = mxCalloc(numbers.len + 1, sizeof *out);
    for (size_t i = 0; i < numbers.len; i++) out[i] = (int32_t)to_whole(numbers.values[i], INT32_MAX, name);
    return out;
}

const int64_t *to_int64s(reals numbers, const char *name) {
    int64_t *out = mxCalloc(numbers.len + 1, sizeof *out);
    for (size_t i = 0; i < numbers.len; i++) out[i] = to_whole(numbers.values[i], FLINTMAX, name);
    return out;
}

const char *get_text(const call *c, int i, const char *name) {
    const mxArray *array = get_input(c, i);
    if (!mxIsUint8(array)) REFUSE("%s must be a row of text, not %s", name, describe(array));
    const size_t len = mxGetNumberOfElements(array);
    char *text = mxCalloc(len + 1, 1);
    if (len > 0) memcpy(text, mxGetData(array), len);
    if (strlen(text) != len) REFUSE("%s contains char(0); remove it", name);
    return text;
}

const char *get_path(const call *c, int i, const char *name) {
    const char *path = get_text(c, i, name), *home = getenv("HOME");
    if (!home || path[0] != '~' || (path[1] != '/' && path[1] != '\0')) return path;
    return strcat(strcpy(mxCalloc(strlen(home) + strlen(path), 1), home), path + 1);
}
