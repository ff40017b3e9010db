!> The resonances of a ceramic puck between 4 and 8 GHz. The library chooses the grids.
program puck
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use motjvie, only: motjvie_dataset, motjvie_scenario, motjvie_study, motjvie_study_results
    implicit none(type, external)

    type(motjvie_scenario) :: device
    type(motjvie_study) :: study
    type(motjvie_study_results) :: results
    type(motjvie_dataset) :: modes
    integer :: ceramic, i

    call device%create_without_grid()
    call device%add_material(38.0_dp, ceramic)
    call device%add_cylinder([0.0_dp, 0.0_dp, 0.0_dp], [0.0_dp, 0.0_dp, 1.0_dp], 5.25e-3_dp, 4.6e-3_dp, ceramic)

    call study%create(device, [4e9_dp, 8e9_dp])
    call study%set_accuracy(0.01_dp)
    call study%run(results)

    call results%get_resonances(modes)
    associate (frequency => modes%reals("frequency"), q => modes%reals("q"))
        do i = 1, size(frequency)
            print "(f0.3, a, f0.1, 3a)", frequency(i)/1e9_dp, " GHz, Q ", q(i), " (", modes%line("character", i), ")"
        end do
    end associate
    call results%print_warnings()
end program puck
