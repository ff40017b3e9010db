!> What the test programs share.
module testing
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use motjvie, only: MOTJVIE_C0, motjvie_scenario, motjvie_solver
    implicit none(type, external)
    private

    public :: expect, agree, block_permittivity, make_block, light, pulse, current_after

    real(dp), parameter, public :: side = 0.01_dp, width = 0.5_dp/MOTJVIE_C0, delay = 1/MOTJVIE_C0
    real(dp), parameter, public :: direction(3) = [2, -3, 6]/7.0_dp, polarization(3) = [3, 6, 2]/7.0_dp

contains

    subroutine expect(condition, what)
        logical, intent(in) :: condition
        character(len=*), intent(in) :: what

        if (.not. condition) error stop "expected: "//what
    end subroutine expect

    !> Whether the values differ by at most `tolerance` of the largest expected one, which must not be zero.
    pure logical function agree(found, expected, tolerance)
        real(dp), intent(in) :: found(:), expected(:), tolerance

        agree = size(found) == size(expected) .and. maxval(abs(expected)) > 0
        if (agree) agree = all(abs(found - expected) <= tolerance*maxval(abs(expected)))
    end function agree

    !> The block of tests/reference/README.md.
    pure function block_permittivity() result(eps)
        real(dp) :: eps(3, 4, 5)

        real(dp), parameter :: choices(0:4) = [1, 2, 12, 100, 30]
        integer :: i, j, k

        do concurrent(i=0:2, j=0:3, k=0:4)
            eps(i + 1, j + 1, k + 1) = choices(mod(i + 2*j + 3*k + i*j, 5))
        end do
    end function block_permittivity

    !> The block in the dark.
    subroutine make_block(scenario)
        type(motjvie_scenario), intent(out) :: scenario

        call scenario%create([3, 4, 5], [side, side, side])
        call scenario%set_permittivity(block_permittivity())
        call scenario%set_tolerance(1e-13_dp)
    end subroutine make_block

    subroutine light(scenario)
        type(motjvie_scenario), intent(inout) :: scenario

        call scenario%add_gaussian_plane_wave(direction, polarization, 1.0_dp, width, delay)
    end subroutine light

    !> The field of `light`.
    subroutine pulse(time, points, field)
        real(dp), intent(in) :: time, points(:, :)
        real(dp), intent(out) :: field(:, :)

        real(dp) :: u
        integer :: i

        do i = 1, size(points, 2)
            u = time - delay - dot_product(direction, points(:, i))/MOTJVIE_C0
            field(:, i) = polarization*exp(-(4*u/width)**2)
        end do
    end subroutine pulse

    !> J_n on the block's grid, flattened.
    function current_after(scenario, steps) result(flat)
        type(motjvie_scenario), intent(in) :: scenario
        integer, intent(in) :: steps
        real(dp) :: flat(180)

        type(motjvie_solver) :: solver
        real(dp) :: current(3, 3, 4, 5)

        call solver%create(scenario)
        call solver%step(steps)
        call solver%get_current(current)
        flat = [current]
    end function current_after
end module testing
