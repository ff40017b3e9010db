/*
 * One march on the ranks of an MPI communicator. docs/clusters.md is the manual, and lists the collective calls.
 *
 * Link with -lmotjvie_mpi in place of -lmotjvie: it holds all of motjvie.h too. The library never initialises,
 * finalises or aborts MPI, and calls it only from the thread that called the library.
 */

#ifndef MOTJVIE_MPI_H
#define MOTJVIE_MPI_H

#include <mpi.h>

#include "motjvie.h"

#ifdef __cplusplus
extern "C" {
#endif

/**
 * `motjvie_mpi_solver_create` for a communicator's Fortran handle.
 */
motjvie_status motjvie_mpi_solver_create_f(const motjvie_scenario *scenario, int32_t comm, motjvie_solver **out);

/**
 * Like `motjvie_solver_create`, on all ranks of a communicator, which is duplicated. Every rank passes the same
 * scenario. One that could not make it passes NULL, so that all fail.
 */
static inline motjvie_status motjvie_mpi_solver_create(const motjvie_scenario *scenario, MPI_Comm comm,
                                                       motjvie_solver **out) {
    int is_running = 0, has_ended = 0;
    MPI_Initialized(&is_running);
    MPI_Finalized(&has_ended);
    /* Converting the handle without MPI would abort. The library reports that as an error. */
    return motjvie_mpi_solver_create_f(scenario, is_running && !has_ended ? (int32_t)MPI_Comm_c2f(comm) : 0, out);
}

/**
 * This rank's part of the grid: `*out_count` layers along z, from the layer `*out_first`. The parts follow each other
 * in the order of the ranks and cover the grid. A part may be empty. This call is not collective.
 */
motjvie_status motjvie_mpi_solver_get_layers(const motjvie_solver *solver, int64_t *out_first, int64_t *out_count);

/**
 * A `MOTJVIE_QUANTITY_` on this rank's part, as [count][V][U][3]. It is collective, even where the part is empty.
 */
motjvie_status motjvie_mpi_solver_get_part(const motjvie_solver *solver, int32_t quantity, double *out, size_t len);

#ifdef __cplusplus
}
#endif

#endif
