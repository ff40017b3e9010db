!> An excitation that counts its ends, and so shows when the scenarios and solvers that hold it are freed.
module witnesses
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use motjvie, only: motjvie_excitation, motjvie_scenario
    implicit none(type, external)
    private

    public :: watch, made_in_function

    integer, public :: ended = 0

    type, extends(motjvie_excitation) :: witness
        real(dp), allocatable :: weights(:)
    contains
        procedure :: field => witness_field
        final :: finish
    end type witness

    type(witness) :: original

contains

    subroutine witness_field(self, time, wave_speed, points, field, error)
        class(witness), intent(inout) :: self
        real(dp), intent(in) :: time, wave_speed, points(:, :)
        real(dp), intent(out) :: field(:, :)
        character(len=:), allocatable, intent(out) :: error

        field = sum(self%weights)*time*wave_speed*points
        if (time*wave_speed > 2.5_dp) error = "too late"
    end subroutine witness_field

    subroutine finish(self)
        type(witness), intent(inout) :: self

        if (allocated(self%weights)) ended = ended + 1
    end subroutine finish

    subroutine watch(scenario)
        type(motjvie_scenario), intent(inout) :: scenario

        call scenario%create([1, 1, 2], [1.0_dp, 1.0_dp, 1.0_dp])
        call scenario%set_permittivity(reshape([2.0_dp, 3.0_dp], [1, 1, 2]))
        original%weights = [1, 2]
        call scenario%add_excitation(original)
        ended = 0
    end subroutine watch

    function made_in_function() result(scenario)
        type(motjvie_scenario) :: scenario

        call watch(scenario)
    end function made_in_function
end module witnesses

!> With an argument, it adds a case that is not for valgrind.
program lifetimes
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use motjvie, only: MOTJVIE_ERROR_INVALID_ARGUMENT, MOTJVIE_ERROR_PLUGIN, motjvie_estimate, motjvie_fit, &
        motjvie_scenario, motjvie_solver, motjvie_warning
    use testing, only: expect, pulse
    use witnesses, only: ended, made_in_function, watch
    implicit none(type, external)

    type :: holder
        type(motjvie_scenario) :: scenario
    end type holder

    if (command_argument_count() > 0) then
        call beside_allocatables()
        call expect(ended == 1, "a host's own type to be finalised")
    end if
    call assignment()
    call expect(ended == 1, "the end of a scope to free")
    call arrays_and_components()
    call unseen_copies()
    call solvers_and_fits()
    call expect(ended == 1, "the last solver to free the excitation")
    print "(a)", "passed"

contains

    subroutine assignment()
        type(motjvie_scenario) :: a, b, nothing

        call watch(a)
        b = a
        b = b
        a = nothing
        call expect(ended == 0 .and. b%is_created() .and. .not. a%is_created(), "a copy to keep the object")
        b = nothing
        call expect(ended == 1, "the last assignment to free")

        call watch(a)
        b = a
        call b%destroy()
        call expect(ended == 1 .and. .not. a%is_created(), "destroy to act on all copies")
        call b%destroy()
        call a%destroy()

        a = made_in_function()
        call expect(ended == 0 .and. a%is_created(), "a function's result to live")
        call a%destroy()

        call watch(a)
        call a%create([1, 1, 1], [1.0_dp, 1.0_dp, 1.0_dp])
        call expect(ended == 1, "create to free what was there")
        call watch(a)
    end subroutine assignment

    subroutine arrays_and_components()
        type(motjvie_scenario), allocatable :: many(:), moved(:)
        type(holder), allocatable :: first, second

        allocate (many(3), first, second)
        call watch(many(1))
        many(2:) = many(1)
        call move_alloc(many, moved)
        call expect(all(moved%is_created()), "an array to share")
        deallocate (moved)
        call expect(ended == 1, "an array to be finalised")

        call watch(first%scenario)
        second = first
        deallocate (first)
        call expect(ended == 0 .and. second%scenario%is_created(), "a component to share")
        deallocate (second)
        call expect(ended == 1, "a component to be finalised")
    end subroutine arrays_and_components

    !> Here gfortran finalises uninitialised temporaries, which valgrind would report, and old values twice.
    subroutine beside_allocatables()
        type :: model
            type(motjvie_scenario) :: scenario
            real(dp), allocatable :: state(:)
        end type model

        type(model) :: original, copy

        call watch(original%scenario)
        allocate (original%state(2), source=1.0_dp)
        copy = original
        copy = original
        copy = original
        call expect(ended == 0 .and. copy%scenario%is_created(), "a host's own type to be copied")
    end subroutine beside_allocatables

    !> SOURCE= copies without assignment, so the object ends with the first of the two.
    subroutine unseen_copies()
        type(motjvie_scenario), allocatable :: a, b
        type(motjvie_scenario) :: successor
        integer :: stat

        allocate (a)
        call watch(a)
        allocate (b, source=a)
        deallocate (a)
        call watch(successor)
        call b%add_excitation(pulse, stat=stat)
        call expect(stat == MOTJVIE_ERROR_INVALID_ARGUMENT, "a stale copy to be refused")
        deallocate (b)
        call expect(ended == 0 .and. successor%is_created(), "a stale copy to leave its successor alone")
    end subroutine unseen_copies

    subroutine solvers_and_fits()
        type(motjvie_scenario) :: scenario
        type(motjvie_solver) :: solver, copy
        type(motjvie_fit) :: fit, other
        type(motjvie_estimate) :: estimate
        type(motjvie_warning), allocatable :: warnings(:)
        integer :: stat, n

        call watch(scenario)
        call solver%create(scenario)
        call scenario%destroy()
        copy = solver
        call copy%step(5, stat)
        call expect(solver%steps_taken() == 2 .and. stat == MOTJVIE_ERROR_PLUGIN, "copies to be one solver")
        call solver%get_estimate(estimate)
        call solver%get_warnings(warnings)
        call solver%get_warnings(warnings)
        call fit%create(reshape([(cos(0.5_dp*n)*0.99_dp**n, n=0, 59)], [1, 60]), 1.0_dp)
        other = fit
        call expect(abs(other%transform(1, 0.0_dp, 0.08_dp)) > 1, "a copied fit to work")
        call expect(ended == 0, "the solver to keep its excitation")
    end subroutine solvers_and_fits
end program lifetimes
