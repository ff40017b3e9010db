/* How the examples report errors and warnings. The library itself never prints. */
#ifndef REPORT_H
#define REPORT_H

#include <stdio.h>
#include <stdlib.h>

#include "motjvie.h"

static inline void check(motjvie_status status) {
    if (status == MOTJVIE_OK) return;
    fprintf(stderr, "error: %s\n", motjvie_last_error());
    exit(EXIT_FAILURE);
}

static inline void print_warnings(const motjvie_solver *solver) {
    int32_t count;
    check(motjvie_solver_get_warning_count(solver, &count));
    for (int32_t i = 0; i < count; i++) {
        char text[1024];
        check(motjvie_solver_get_warning(solver, i, NULL, text, sizeof text, NULL));
        fprintf(stderr, "warning: %s\n", text);
    }
}

#endif
