/*
 * The MEX gateway: motjvie.gateway(command, inputs...), called by +internal/call.m alone.
 *
 * - Numbers arrive as double, texts as uint8 in UTF-8, and handles as uint64 ids.
 * - Indices count from 1 in the commands of commands.c, which is generated, and from 0 in the others.
 * - A complex result leaves as pairs of reals, since Octave before 8.4 under-allocates interleaved arrays.
 * - Raising an error leaves the MEX file at once, so nothing raises or calls MATLAB from under the library. All
 *   scratch memory is MATLAB's, which frees it either way.
 */

#ifndef MOTJVIE_GATEWAY_H
#define MOTJVIE_GATEWAY_H

#include <stdbool.h>

#include "mex.h"
#include "motjvie.h"

typedef struct {
    const char *command;
    const mxArray **inputs;
    int input_count;
    mxArray **outputs;
    int output_count;
} call;

/* commands.c: one for each plain function of the C API, and then NULL. */

typedef struct {
    const char *name;
    void (*run)(call *c);
} command;

extern const command COMMANDS[];

/* gateway.c */

#define REFUSE(...) mexErrMsgIdAndTxt("motjvie:invalidArgument", __VA_ARGS__)

bool is_command(const call *c, const char *name);
bool is_family(const call *c, const char *prefix);
/* Raises the library's error, if there was one. */
void check(motjvie_status status);

/* Each of these runs the command and returns the library's status, or else NOT_MINE. */
enum { NOT_MINE = 1 };
motjvie_status run_scenario(call *c);
motjvie_status run_solver(call *c);
motjvie_status run_results(call *c);
motjvie_status run_plan(call *c);
motjvie_status run_analysis(call *c);

/* inputs.c: each reads input `i`, and refuses it under `name`. */

typedef struct {
    const double *values;
    size_t len;
} reals;

const mxArray *get_input(const call *c, int i);
reals get_reals(const call *c, int i, const char *name);
/* A row, a column or nothing. */
reals get_list(const call *c, int i, const char *name);
/* rows x N, or one column either way round. */
reals get_columns(const call *c, int i, const char *name, size_t rows);
reals get_vectors(const call *c, int i, const char *name);
const double *get_tuple(const call *c, int i, const char *name, size_t len);
double get_real(const call *c, int i, const char *name);
int32_t get_int32(const call *c, int i, const char *name);
int64_t get_int64(const call *c, int i, const char *name);
uint64_t get_bytes(const call *c, int i, const char *name);
const int32_t *to_int32s(reals numbers, const char *name);
/* From 1 in MATLAB to from 0 in C. */
const int32_t *to_indices(reals numbers, const char *name);
const int64_t *to_int64s(reals numbers, const char *name);
const char *get_text(const call *c, int i, const char *name);
/* A leading ~ stands for the home folder, as in MATLAB's own functions. */
const char *get_path(const call *c, int i, const char *name);

/* outputs.c: each makes output `i`, whether or not it was asked for. */

void put(call *c, int i, mxArray *array);
double *put_matrix(call *c, int i, size_t rows, size_t columns);
double *put_scalar(call *c, int i);
/* Room for a text of `needed` bytes, NUL included. */
char *put_text(call *c, int i, size_t needed);
void add_field(mxArray *structure, const char *name, mxArray *value);
mxArray *new_structure(void);

/* names.c: MOTJVIE_TRACE_ELECTRIC_MOMENT is "electricMoment" in the group "TRACE_". */

typedef struct {
    char name[64];
    int32_t value;
} member;

/* Steps through a group, from a `*cursor` of 0. */
bool next_member(const char *group, size_t *cursor, member *out);
/* A later library may report a value that this header lacks, which is "unknown". */
member find_member(const char *group, int32_t value);
int32_t get_choice(const call *c, int i, const char *name, const char *group);
void put_choice(call *c, int i, const char *group, int32_t value);

/* results.c */

/* A structure with a logical row for each MOTJVIE_FLAG_. */
void put_flags(call *c, int i, const int32_t *flags, size_t count);

/* handles.c */

typedef enum {
#define KIND(upper, lower, class_name) KIND_##upper,
#include "kinds.h"
#undef KIND
} handle_kind;

void *get_handle(const call *c, int i, handle_kind kind);
/* Takes ownership of `object`, and makes its id output 0. */
void put_handle(call *c, handle_kind kind, void *object);
/* Does nothing for an id that is not live. */
void delete_handle(const call *c, int i);
void delete_all_handles(void);
size_t count_handles(void);

#endif
