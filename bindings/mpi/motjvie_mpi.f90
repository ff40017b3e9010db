! One march on the ranks of an MPI communicator. The manual is docs/clusters.md.
!
! Compile this file after motjvie.f90, and link with -lmotjvie_mpi in place of -lmotjvie.
module motjvie_mpi
    use, intrinsic :: iso_c_binding, only: c_double, c_int32_t, c_int64_t, c_ptr, c_size_t
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use motjvie, only: adopt => motjvie_internal_adopt, failed => motjvie_internal_failed, &
        raw => motjvie_internal_raw, motjvie_scenario, motjvie_solver
    use motjvie_c, only: c_solver_destroy, c_solver_get_shape
    implicit none(type, external)
    private

    public :: motjvie_mpi_create, motjvie_mpi_get_layers, motjvie_mpi_get_part

    interface
        integer(c_int32_t) function c_create(scenario, comm, out) bind(c, name="motjvie_mpi_solver_create_f")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value :: scenario
            integer(c_int32_t), value :: comm
            type(c_ptr), intent(out) :: out
        end function c_create

        integer(c_int32_t) function c_get_layers(solver, first, count) bind(c, name="motjvie_mpi_solver_get_layers")
            import :: c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value :: solver
            integer(c_int64_t), intent(out) :: first, count
        end function c_get_layers

        integer(c_int32_t) function c_get_part(solver, quantity, out, len) bind(c, name="motjvie_mpi_solver_get_part")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value :: solver
            integer(c_int32_t), value :: quantity
            integer(c_size_t), value :: len
            real(c_double), intent(out) :: out(len)
        end function c_get_part
    end interface

contains

    !> Like `solver%create`, on all ranks of a communicator, which is duplicated. With mpi_f08, pass `comm%mpi_val`.
    recursive subroutine motjvie_mpi_create(solver, scenario, comm, stat, errmsg)
        type(motjvie_solver), intent(inout) :: solver
        type(motjvie_scenario), intent(in) :: scenario
        integer, intent(in) :: comm
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg

        type(c_ptr) :: made

        if (failed(c_create(raw(scenario), int(comm, c_int32_t), made), stat, errmsg)) return
        call adopt(solver, made, c_solver_destroy)
    end subroutine motjvie_mpi_create

    !> This rank's part of the grid: the layers `first` to `last` along z. An empty part has `last = first - 1`.
    subroutine motjvie_mpi_get_layers(solver, first, last, stat, errmsg)
        type(motjvie_solver), intent(in) :: solver
        integer, intent(out) :: first, last
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg

        integer(c_int64_t) :: before, count

        if (failed(c_get_layers(raw(solver), before, count), stat, errmsg)) return
        first = int(before) + 1
        last = int(before + count)
    end subroutine motjvie_mpi_get_layers

    !> Allocates part(3,U,V,first:last), a MOTJVIE_QUANTITY_ on this rank's layers. It is collective.
    subroutine motjvie_mpi_get_part(solver, quantity, part, stat, errmsg)
        type(motjvie_solver), intent(in) :: solver
        integer, intent(in) :: quantity
        real(dp), allocatable, intent(out) :: part(:, :, :, :)
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg

        integer(c_int64_t) :: grid(3), before, count
        integer(c_int32_t) :: status

        if (failed(c_solver_get_shape(raw(solver), grid), stat, errmsg)) return
        if (failed(c_get_layers(raw(solver), before, count), stat, errmsg)) return
        allocate (part(3, grid(1), grid(2), before + 1:before + count))
        status = c_get_part(raw(solver), int(quantity, c_int32_t), part, size(part, kind=c_size_t))
        if (failed(status, stat, errmsg)) deallocate (part)
    end subroutine motjvie_mpi_get_part
end module motjvie_mpi
