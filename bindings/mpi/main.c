/* motjvie-mpi. Its entry is in C so that the compiler of MPI links it. */
int motjvie_mpi_command(int count, char **arguments);

int main(int count, char **arguments) { return motjvie_mpi_command(count, arguments); }
