/* The start of the tracer that calls.rs completes. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "motjvie.h"

static FILE *noted;

static FILE *trace_file(void) {
    if (!noted) {
        noted = fopen(getenv("MOTJVIE_TRACE"), "a");
        setvbuf(noted, NULL, _IONBF, 0);
    }
    return noted;
}

#ifdef PRETEND
#define NOTE(values, count) for (size_t i = 0; i < (count); i++) fprintf(trace_file(), " %g", (double)(values)[i])
#define FILL(values, count) for (size_t i = 0; values && i < (count); i++) values[i] = 1
#else
/* A MEX file loads the library for itself alone, where RTLD_NEXT would not look. */
static void *next(const char *name, void **found) {
    if (!*found) {
        fprintf(trace_file(), "\n%s", name);
        *found = dlsym(dlopen("libmotjvie.so", RTLD_NOW | RTLD_NOLOAD), name);
    }
    return *found;
}

#define NEXT(name) __extension__({ static void *found; (__typeof__(name) *)next(#name, &found); })
#endif

