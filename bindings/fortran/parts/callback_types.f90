!> Extend this for an incident field that has data of its own, or that can fail.
type, public, abstract :: motjvie_excitation
contains
    procedure(excitation_field), deferred :: field
end type motjvie_excitation

!> Extend this for a regularisation filter that depends on the grid.
type, public, abstract :: motjvie_filter
contains
    procedure(filter_taps), deferred :: taps
end type motjvie_filter

!> Extend this for matrix elements of your own in the galerkin scheme.
type, public, abstract :: motjvie_integrator
contains
    procedure(integrator_elements), deferred :: elements
end type motjvie_integrator

!> The state behind a table's callbacks, which the library frees through `free_instance`. One component is in use.
type :: instance
    procedure(motjvie_field_procedure), pointer, nopass :: field => null()
    class(motjvie_excitation), allocatable :: excitation
    class(motjvie_filter), allocatable :: filter
    class(motjvie_integrator), allocatable :: integrator
    real(dp) :: end_time = 0
end type instance

public :: motjvie_field_procedure, motjvie_progress_procedure

abstract interface
    !> Sets field(3,n) to the electric field that there would be without the body, at points(3,n) and `time`.
    subroutine motjvie_field_procedure(time, points, field)
        import :: dp
        implicit none(type, external)
        real(dp), intent(in) :: time, points(:, :)
        real(dp), intent(out) :: field(:, :)
    end subroutine motjvie_field_procedure

    !> Hears the MOTJVIE_STAGE_ of a long call and the fraction of it that is done. Setting `cancel` ends the call with
    !> MOTJVIE_ERROR_CANCELLED, after the step that is under way.
    subroutine motjvie_progress_procedure(stage, fraction, cancel)
        import :: dp
        implicit none(type, external)
        integer, intent(in) :: stage
        real(dp), intent(in) :: fraction
        logical, intent(inout) :: cancel
    end subroutine motjvie_progress_procedure

    !> Like `motjvie_field_procedure`, with the background's wave speed. To fail, assign a message to `error`.
    subroutine excitation_field(self, time, wave_speed, points, field, error)
        import :: dp, motjvie_excitation
        implicit none(type, external)
        class(motjvie_excitation), intent(inout) :: self
        real(dp), intent(in) :: time, wave_speed, points(:, :)
        real(dp), intent(out) :: field(:, :)
        character(len=:), allocatable, intent(out) :: error
    end subroutine excitation_field

    !> Allocates and sets the taps, which include the strength delta. To fail, assign a message to `error`.
    subroutine filter_taps(self, grid_shape, voxel_size, time_step, taps, error)
        import :: dp, motjvie_filter
        implicit none(type, external)
        class(motjvie_filter), intent(inout) :: self
        integer, intent(in) :: grid_shape(3)
        real(dp), intent(in) :: voxel_size(3), time_step
        real(dp), allocatable, intent(out) :: taps(:)
        character(len=:), allocatable, intent(out) :: error
    end subroutine filter_taps

    !> Sets elements(:,j,i) to xx, yy, zz, xy, xz, yz of S_k(d), for d = offsets(:,i) and k = first_delays(i) + j - 1.
    !> `voxel` holds the sides in units of the distance that a wave travels in one step. `elements` arrives zeroed, and
    !> `first_delays` set to the first causal ones. To fail, assign a message to `error`.
    subroutine integrator_elements(self, voxel, offsets, first_delays, elements, error)
        import :: dp, int64, motjvie_integrator
        implicit none(type, external)
        class(motjvie_integrator), intent(inout) :: self
        real(dp), intent(in) :: voxel(3)
        integer(int64), intent(in) :: offsets(:, :)
        integer(int64), intent(inout) :: first_delays(:)
        real(dp), intent(inout) :: elements(:, :, :)
        character(len=:), allocatable, intent(out) :: error
    end subroutine integrator_elements
end interface
