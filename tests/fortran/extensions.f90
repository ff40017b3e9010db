!> What plugin.c does, in Fortran.
module own_extensions
    use, intrinsic :: iso_fortran_env, only: dp => real64, int64
    use motjvie, only: MOTJVIE_C0, MOTJVIE_STAGE_MARCH, motjvie_excitation, motjvie_filter, motjvie_integrator
    use testing, only: agree, side
    implicit none(type, external)
    private

    public :: cancel_halfway

    type, public, extends(motjvie_excitation) :: ramp
        real(dp) :: strength = 1, latest = 1
    contains
        procedure :: field => ramp_field
    end type ramp

    type, public, extends(motjvie_filter) :: difference
        real(dp), allocatable :: values(:)
    contains
        procedure :: taps => difference_taps
    end type difference

    type, public, extends(motjvie_integrator) :: made_up
        real(dp) :: strength = 1
    contains
        procedure :: elements => made_up_elements
    end type made_up

contains

    subroutine ramp_field(self, time, wave_speed, points, field, error)
        class(ramp), intent(inout) :: self
        real(dp), intent(in) :: time, wave_speed, points(:, :)
        real(dp), intent(out) :: field(:, :)
        character(len=:), allocatable, intent(out) :: error

        field = self%strength*time*wave_speed*points
        if (time > self%latest) error = "the ramp has ended"//repeat("!", 5000)
    end subroutine ramp_field

    subroutine difference_taps(self, grid_shape, voxel_size, time_step, taps, error)
        class(difference), intent(inout) :: self
        integer, intent(in) :: grid_shape(3)
        real(dp), intent(in) :: voxel_size(3), time_step
        real(dp), allocatable, intent(out) :: taps(:)
        character(len=:), allocatable, intent(out) :: error

        if (any(grid_shape /= [3, 4, 5])) error = "wrong shape"
        if (.not. agree(voxel_size, spread(time_step*MOTJVIE_C0, 1, 3), 1e-14_dp)) error = "wrong step"
        if (.not. agree(voxel_size, [side, side, side], 0.0_dp)) error = "wrong voxel"
        if (allocated(self%values)) taps = self%values
    end subroutine difference_taps

    subroutine made_up_elements(self, voxel, offsets, first_delays, elements, error)
        class(made_up), intent(inout) :: self
        real(dp), intent(in) :: voxel(3)
        integer(int64), intent(in) :: offsets(:, :)
        integer(int64), intent(inout) :: first_delays(:)
        real(dp), intent(inout) :: elements(:, :, :)
        character(len=:), allocatable, intent(out) :: error

        integer :: i, j

        if (self%strength < 0) error = "a negative strength"
        do concurrent(j=1:2, i=1:size(offsets, 2))
            elements(:3, j, i) = self%strength*[1, 2, 3]*voxel &
                /real(sum([1, 2, 3]*offsets(:, i)) + first_delays(i) + j, dp)
        end do
    end subroutine made_up_elements

    subroutine cancel_halfway(stage, fraction, cancel)
        integer, intent(in) :: stage
        real(dp), intent(in) :: fraction
        logical, intent(inout) :: cancel

        cancel = stage == MOTJVIE_STAGE_MARCH .and. fraction >= 0.5_dp
    end subroutine cancel_halfway
end module own_extensions

!> Takes the path of the plugin.
program extensions
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use motjvie, only: MOTJVIE_ERROR_CANCELLED, MOTJVIE_ERROR_PLUGIN, motjvie_plugin, motjvie_scenario, motjvie_solver
    use own_extensions, only: cancel_halfway, difference, made_up, ramp
    use testing, only: agree, current_after, expect, light, make_block, pulse
    implicit none(type, external)

    type(motjvie_scenario) :: own, other
    type(motjvie_solver) :: solver
    type(motjvie_plugin) :: plugin
    character(len=4096) :: path, errmsg
    integer :: stat

    call procedures()
    call objects_against_plugin()
    call failures()
    call progress()
    call plugin%destroy()
    call expect(.not. plugin%is_created(), "the plugin to be freed")
    print "(a)", "passed"

contains

    subroutine expect_same(what)
        character(len=*), intent(in) :: what

        call expect(agree(current_after(own, 12), current_after(other, 12), 1e-10_dp), what)
    end subroutine expect_same

    subroutine expect_failure(words)
        character(len=*), intent(in) :: words

        call expect(stat == MOTJVIE_ERROR_PLUGIN .and. index(errmsg, words) > 0, words//" in "//trim(errmsg))
    end subroutine expect_failure

    subroutine procedures()
        logical :: decayed
        integer :: early

        call make_block(own)
        call own%add_excitation(pulse, thread_safe=.true.)
        call make_block(other)
        call light(other)
        call expect(agree(current_after(own, 100), current_after(other, 100), 1e-10_dp), "the built-in pulse")

        call solver%create(own)
        call solver%run_until_decayed(0.5_dp, 2000, decayed)
        early = int(solver%steps_taken())
        call expect(decayed, "decay")
        call own%clear_excitations()
        call own%add_excitation(pulse, end_time=(early + 50)*own%time_step())
        call solver%reset(own)
        call solver%run_until_decayed(0.5_dp, early + 40, decayed)
        call expect(.not. decayed, "no decay before the end time")
    end subroutine procedures

    subroutine objects_against_plugin()
        call get_command_argument(1, path)
        call plugin%load(path)
        call expect(plugin%name()//"|" == "ramp|", "the plugin's name")
        call make_block(own)
        call make_block(other)
        call own%add_excitation(ramp(strength=3.5_dp))
        call other%add_excitation(plugin, "2.5  ")
        call other%add_excitation(plugin)
        call expect_same("the same excitation")

        call own%set_filter(difference([0.1_dp, -0.1_dp]))
        call expect(.not. agree(current_after(own, 12), current_after(other, 12), 1e-3_dp), "the filter to act")
        call other%set_filter(plugin, "0.1")
        call expect_same("the same filter")
        call other%set_filter([1.0_dp, -1.0_dp], 0.1_dp)
        call expect_same("the same taps")

        call own%set_integrator(made_up(1e-3_dp))
        call expect(.not. agree(current_after(own, 12), current_after(other, 12), 1e-3_dp), "the integrator to act")
        call other%set_integrator(plugin, "1e-3")
        call expect_same("the same integrator")
    end subroutine objects_against_plugin

    subroutine failures()
        call make_block(own)
        call own%add_excitation(plugin, "much", stat, errmsg)
        call expect_failure("cannot take 'much'")
        call own%add_excitation(ramp(latest=4.5_dp*own%time_step()))
        call solver%create(own)
        call solver%step(10, stat, errmsg)
        call expect_failure("the ramp has ended!")
        call expect(solver%steps_taken() == 4, "the solver at its last whole step")

        call own%set_filter(difference())
        call solver%create(own, stat, errmsg)
        call expect_failure("did not allocate")
        call own%set_filter(difference(spread(0.1_dp, 1, 65)))
        call solver%create(own, stat, errmsg)
        call expect_failure("65 taps")
        call own%set_filter("none", 0.0_dp)
        call own%set_integrator(made_up(-1.0_dp))
        call solver%create(own, stat, errmsg)
        call expect_failure("a negative strength")
    end subroutine failures

    subroutine progress()
        call make_block(own)
        call own%set_progress(cancel_halfway)
        call solver%create(own)
        call own%destroy()
        call solver%step(10, stat)
        call expect(stat == MOTJVIE_ERROR_CANCELLED, "an inherited procedure to cancel")
        call solver%set_progress()
        call solver%step(10)
        call solver%set_progress(cancel_halfway)
        call solver%step(10, stat)
        call expect(solver%steps_taken() == 20, "two half calls and a whole one")
    end subroutine progress
end program extensions
