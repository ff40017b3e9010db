!> Strided and reversed sections give the same bits as whole arrays, and what lies between them is left alone.
program sections
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use motjvie, only: motjvie_scenario, motjvie_solver
    use testing, only: agree, block_permittivity, expect, make_block, pulse, side
    implicit none(type, external)

    type :: cell
        integer :: tag = 7
        real(dp) :: eps = -1
    end type cell

    type(motjvie_scenario) :: scenario
    type(motjvie_solver) :: whole, strided
    type(cell) :: cells(3, 4, 5)
    real(dp) :: eps(0:6, 4, -1:5), current(3, 3, 4, 5), padded(6, 0:4, 4, 5), sides(5)
    complex(dp) :: spectrum(3, 3, 4, 5), spectra(2, 3, 3, 4, 5)
    real(dp), allocatable :: points(:, :), field(:, :), wide(:, :)
    integer :: n

    call make_block(scenario)
    call scenario%set_frequencies([3e8_dp])
    call whole%create(scenario)

    eps = -1
    eps(1:5:2, 4:1:-1, 0:4) = block_permittivity()
    sides = [side, -side, side, -side, side]
    call scenario%create([3, 4, 5], sides(::2))
    call scenario%set_permittivity(eps(1:5:2, 4:1:-1, 0:4))
    call scenario%set_tolerance(1e-13_dp)
    call scenario%set_frequencies([3e8_dp])
    call strided%create(scenario)

    call whole%get_field_points(points)
    allocate (field, mold=points)
    allocate (wide(5, 2*size(points, 2)), source=1e9_dp)
    cells%eps = block_permittivity()**1.1_dp
    do n = 1, 80
        if (n == 70) then
            call whole%set_permittivity(block_permittivity()**1.1_dp)
            call strided%set_permittivity(cells%eps)
        end if
        call pulse(whole%time() + whole%time_step(), points, field)
        wide(2:4, ::2) = field
        call whole%step_with_field(field)
        call strided%step_with_field(wide(2:4, ::2))
    end do

    call whole%get_current(current)
    padded = 5
    call strided%get_current(padded(::2, 1:3, :, 5:1:-1))
    call expect(agree([padded(::2, 1:3, :, 5:1:-1)], [current], 0.0_dp), "the same current")
    call expect(count(nint(padded) == 5) == size(padded) - size(current), "the padding to stay")

    call whole%get_current_spectrum(1, spectrum)
    spectra = 5
    call strided%get_current_spectrum(1, spectra(2, :, :, :, :))
    call expect(agree([real(spectra(2, :, :, :, :)), aimag(spectra(2, :, :, :, :))], &
        [real(spectrum), aimag(spectrum)], 0.0_dp), "the same spectrum")
    call expect(all(nint(real(spectra(1, :, :, :, :))) == 5), "the other spectrum to stay")
    print "(a)", "passed"
end program sections
