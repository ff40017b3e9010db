! A pulse meets a glass sphere on all ranks. Each sums |E|**2 over its own layers.
!
!     mpifort $(pkg-config --variable=fortran_source motjvie-mpi) march.f90 $(pkg-config --libs motjvie-mpi)
program march
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use mpi_f08, only: MPI_COMM_WORLD, MPI_DOUBLE_PRECISION, MPI_SUM, MPI_THREAD_FUNNELED, mpi_allreduce, &
        mpi_finalize, mpi_init_thread
    use motjvie, only: MOTJVIE_QUANTITY_FIELD, MOTJVIE_SCHEME_STAGGERED, motjvie_scenario, motjvie_solver
    use motjvie_mpi, only: motjvie_mpi_create, motjvie_mpi_get_layers, motjvie_mpi_get_part
    implicit none(type, external)

    real(dp), parameter :: width = 1.2e-9_dp
    type(motjvie_scenario) :: scenario
    type(motjvie_solver) :: solver
    real(dp), allocatable :: field(:, :, :, :)
    real(dp) :: own, total
    integer :: provided, glass, first, last

    call mpi_init_thread(MPI_THREAD_FUNNELED, provided)
    call scenario%create([10, 10, 10], [0.01_dp, 0.01_dp, 0.01_dp])
    call scenario%set_scheme(MOTJVIE_SCHEME_STAGGERED)
    call scenario%add_material(4.0_dp, glass)
    call scenario%add_sphere([0.05_dp, 0.05_dp, 0.05_dp], 0.05_dp, glass)
    call scenario%add_gaussian_plane_wave([0.0_dp, 0.0_dp, 1.0_dp], [1.0_dp, 0.0_dp, 0.0_dp], 1.0_dp, &
        width, width)
    call motjvie_mpi_create(solver, scenario, MPI_COMM_WORLD%mpi_val)
    call solver%step(40)

    call motjvie_mpi_get_layers(solver, first, last)
    call motjvie_mpi_get_part(solver, MOTJVIE_QUANTITY_FIELD, field)
    own = sum(field(:, :, :, first:last)**2)
    call mpi_allreduce(own, total, 1, MPI_DOUBLE_PRECISION, MPI_SUM, MPI_COMM_WORLD)
    if (first == 1 .and. last >= 1) print "(a, es19.12)", "sum of |E|^2:", total

    call solver%destroy()
    call scenario%destroy()
    call mpi_finalize()
end program march
