program results
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use motjvie, only: MOTJVIE_C0, MOTJVIE_EPSILON0, MOTJVIE_FLAG_WEAK_PULSE, MOTJVIE_MIE_MODE_MAGNETIC, &
        MOTJVIE_QUANTITY_FIELD, MOTJVIE_TRACE_CURRENT, MOTJVIE_TRACE_ELECTRIC_MOMENT, MOTJVIE_TRACE_FIELD, &
        MOTJVIE_TRACE_INCIDENT, motjvie_fit, motjvie_mie_bistatic, motjvie_mie_efficiencies, &
        motjvie_mie_internal_field, motjvie_mie_pole, motjvie_probe, motjvie_resonance, motjvie_scenario, &
        motjvie_solver, motjvie_windowed_spectrum
    use testing, only: agree, block_permittivity, delay, direction, expect, light, make_block, polarization, side, width
    implicit none(type, external)

    real(dp), parameter :: pi = acos(-1.0_dp), wanted(2) = [3e8_dp, 9e9_dp]
    type(motjvie_scenario) :: scenario
    type(motjvie_solver) :: solver
    type(motjvie_probe) :: inside, outside
    real(dp), allocatable :: series(:, :)

    call make_block(scenario)
    call light(scenario)
    call scenario%add_scattered_probe([0.3_dp, 0.0_dp, 0.0_dp], outside)
    call scenario%add_probe(([2, 3, 4] - 0.5_dp)*side, inside)
    call scenario%set_frequencies(wanted)
    call scenario%set_record_moments(.true.)
    call solver%create(scenario)
    call fields()
    call solver%step(500)
    call spectra()
    call scattering()
    call fits()
    call mie()
    print "(a)", "passed"

contains

    logical function near(found, expected, tolerance)
        complex(dp), intent(in) :: found(:), expected(:)
        real(dp), intent(in) :: tolerance

        near = agree([real(found), aimag(found)], [real(expected), aimag(expected)], tolerance)
    end function near

    subroutine fields()
        real(dp), dimension(3, 3, 4, 5) :: earlier, current, sampled, field
        real(dp) :: eps(3, 4, 5)
        integer :: bytes

        call solver%step(99)
        call solver%get_current(earlier)
        call solver%step()
        call solver%get_current(current)
        call solver%get_sampled_current(sampled)
        call solver%get_field(field)
        eps = block_permittivity()
        call expect(agree([sampled], [earlier + current]/2, 1e-14_dp), "the mean of two coefficients")
        call expect(agree([MOTJVIE_EPSILON0*spread(eps - 1, 1, 3)*field], [sampled], 1e-9_dp), "J = eps0 chi E")
        call solver%get_trace(MOTJVIE_TRACE_FIELD, series, inside)
        call expect(all(shape(series) == [3, 100]), "a trace's shape")
        call expect(agree(series(:, 100), field(:, 2, 3, 4), 1e-9_dp), "the probe's voxel")
        call solver%get_trace(MOTJVIE_TRACE_FIELD, series, outside)
        call expect(maxval(abs(series)) > 0 .and. maxval(abs(series)) < 1e-2_dp, "a weak scattered field")
        call solver%get_trace(MOTJVIE_TRACE_ELECTRIC_MOMENT, series)
        call expect(agree(series(:, 100), side**3*sum(reshape(sampled, [3, 60]), 2), 1e-9_dp), "the moment")
        call solver%save_npy(MOTJVIE_QUANTITY_FIELD, "field.npy")
        inquire (file="field.npy", size=bytes)
        call expect(bytes > 8*size(field), "a saved field")
    end subroutine fields

    subroutine spectra()
        real(dp), allocatable :: frequencies(:)
        complex(dp) :: incident(3), current(3, 3, 4, 5), at_probe(3, 1), reference(3, 1)
        real(dp) :: response(3, 2)
        integer :: flags(2)

        call solver%get_frequencies(frequencies)
        call expect(agree(frequencies, wanted, 0.0_dp), "the frequencies")
        call solver%get_incident_spectrum(1, incident, flags(1))
        call expect(near(incident, polarization*width*sqrt(pi)/4*exp(cmplx(-(pi*wanted(1)*width/4)**2, &
            2*pi*wanted(1)*delay, dp)), 1e-9_dp), "a Gaussian's transform")
        call solver%get_incident_spectrum(2, incident, flags(2))
        call expect(all(iand(flags, MOTJVIE_FLAG_WEAK_PULSE) == [0, MOTJVIE_FLAG_WEAK_PULSE]), "one weak frequency")

        ! A trace starts one step after t = 0.
        call solver%get_current_spectrum(1, current)
        call solver%get_trace(MOTJVIE_TRACE_CURRENT, series, inside)
        call motjvie_windowed_spectrum(series, solver%time_step(), wanted(:1), at_probe)
        call expect(near(current(:, 2, 3, 4), at_probe(:, 1)*exp(cmplx(0, 2*pi*wanted(1)*solver%time_step(), dp)), &
            1e-2_dp), "the running transform to be the trace's")

        flags = -1
        call solver%get_response(inside, wanted, response, flags=flags)
        call solver%get_trace(MOTJVIE_TRACE_FIELD, series, inside)
        call motjvie_windowed_spectrum(series, solver%time_step(), wanted(:1), at_probe)
        call solver%get_trace(MOTJVIE_TRACE_INCIDENT, series)
        call motjvie_windowed_spectrum(series, solver%time_step(), wanted(:1), reference)
        call expect(agree(response(:, 1), abs(at_probe(:, 1))/norm2(abs(reference)), 1e-2_dp), "the response")
        call expect(all(iand(flags, MOTJVIE_FLAG_WEAK_PULSE) == [0, MOTJVIE_FLAG_WEAK_PULSE]), "its flags")
    end subroutine spectra

    subroutine scattering()
        real(dp) :: directions(3, 2), areas(2), extinction, scattered, alone
        complex(dp) :: incident(3), far_field(3, 2)

        directions = reshape([direction, polarization], [3, 2])
        call solver%get_incident_spectrum(1, incident)
        call solver%get_far_field(1, directions, far_field)
        call solver%get_radar_cross_section(1, directions, areas)
        call expect(agree(areas, 4*pi*sum(abs(far_field)**2, 1)/sum(abs(incident)**2), 1e-9_dp), "4 pi |F / E|^2")
        call solver%get_cross_sections(1, extinction, scattered)
        call solver%get_cross_sections(1, scattering=alone)
        call expect(agree([alone], [scattered], 0.0_dp), "results to be optional")
        call expect(agree([extinction], [2*MOTJVIE_C0/wanted(1)*aimag(dot_product(incident, far_field(:, 1))) &
            /sum(abs(incident)**2)], 1e-6_dp), "the optical theorem")
    end subroutine scattering

    subroutine fits()
        complex(dp), parameter :: amplitudes(2) = [(1.0_dp, 2.0_dp), (-3.0_dp, 0.5_dp)]
        complex(dp), parameter :: omega = 2*pi*0.05_dp*cmplx(1, -1/(2*20.0_dp), dp)
        type(motjvie_fit) :: fit
        type(motjvie_resonance), allocatable :: found(:)
        complex(dp) :: spectrum(2, 1)
        integer :: n

        series = reshape([(real(amplitudes*exp((0, -1)*omega*n)), n=0, 2999)], [2, 3000])
        call fit%create(series(:, :200), 1.0_dp)
        call fit%get_resonances(found)
        call expect(size(found) == 1, "one resonance")
        call expect(agree([found(1)%frequency/0.05_dp, found(1)%q/20], [1.0_dp, 1.0_dp], 1e-8_dp), "its f and Q")
        call expect(near(found(1)%amplitudes, amplitudes, 1e-8_dp), "its amplitudes")
        call expect(abs(fit%start()) < tiny(1.0_dp), "a series starts at 0")
        call expect(fit%residual() < 1e-8_dp, "no misfit")
        call expect(len(fit%note()) == 0, "no note")
        call motjvie_windowed_spectrum(series, 1.0_dp, [0.04_dp], spectrum)
        call expect(near([fit%transform(2, 0.0_dp, 0.04_dp)], spectrum(2, :), 1e-6_dp), "the second channel's sum")
        call fit%create(series(:, :200), 1.0_dp, lowest=0.2_dp, highest=0.3_dp)
        call fit%get_resonances(found)
        call expect(len(fit%note()) > 0 .and. size(found) == 0, "a note on an empty band")

        ! A shorter pulse makes the block ring.
        call scenario%clear_excitations()
        call scenario%add_gaussian_plane_wave(direction, polarization, 1.0_dp, width/4, delay/4)
        call solver%reset(scenario)
        call solver%step(600)
        call solver%fit_resonances(MOTJVIE_TRACE_FIELD, fit, inside, lowest=1e9_dp)
        call fit%get_resonances(found)
        call expect(size(found) > 0, "the block to ring")
        call expect(all(found%frequency >= 1e9_dp) .and. size(found(1)%amplitudes) == 3, "resonances in the band")
    end subroutine fits

    !> Against Rayleigh's formulas for a small sphere.
    subroutine mie()
        complex(dp), parameter :: eps = (4, 1), polarizability = (eps - 1)/(eps + 2)
        real(dp), parameter :: ka = 1e-3_dp, back(3, 1) = reshape([0, 0, -1], [3, 1])
        real(dp) :: scattered, absorbed, backscatter, bistatic(1), pole, q
        complex(dp) :: field(3, 1)

        call motjvie_mie_efficiencies(eps, ka, scattering=scattered, absorption=absorbed, backscatter=backscatter)
        call expect(agree([scattered], [8*ka**4*abs(polarizability)**2/3], 1e-4_dp), "Rayleigh scattering")
        call expect(agree([absorbed], [4*ka*aimag(polarizability)], 1e-4_dp), "Rayleigh absorption")
        call motjvie_mie_bistatic(eps, ka, back, bistatic)
        call expect(agree(bistatic, [backscatter], 1e-9_dp), "the backscatter")
        call motjvie_mie_internal_field(eps, ka, back/100, field)
        call expect(near(field(:, 1), [1, 0, 0]*3/(eps + 2), 1e-4_dp), "the uniform field inside")
        call motjvie_mie_pole(1e4_dp, MOTJVIE_MIE_MODE_MAGNETIC, 1, 1, pole, q)
        call expect(agree([100*pole], [pi], 1e-3_dp) .and. q > 1e4_dp, "the magnetic dipole at high contrast")
    end subroutine mie
end program results
