/* The constants of MPI are macros, and the `mpi` crate lacks this one. */
#include <mpi.h>

MPI_Errhandler motjvie_wire_errors_return(void) { return MPI_ERRORS_RETURN; }
