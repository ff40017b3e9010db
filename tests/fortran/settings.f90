!> Each setting and body has the effect that its arguments describe.
program settings
    use, intrinsic :: iso_fortran_env, only: dp => real64, int64
    use motjvie, only: MOTJVIE_C0, MOTJVIE_ERROR_NOT_CONVERGED, MOTJVIE_LEVEL_DIRECT, MOTJVIE_LEVEL_FAR, &
        MOTJVIE_PLAN_DIRECT, MOTJVIE_QUANTITY_CURRENT, MOTJVIE_SCHEME_STAGGERED, MOTJVIE_STATISTIC_UNKNOWNS, &
        MOTJVIE_VOXEL_FILL, MOTJVIE_VOXEL_MATERIAL, MOTJVIE_VOXEL_PERMITTIVITY, MOTJVIE_WARNING_NO_EXCITATION, &
        MOTJVIE_EPSILON0, motjvie_estimate, motjvie_scenario, motjvie_solver, motjvie_stability, motjvie_version, &
        motjvie_warning
    use testing, only: agree, block_permittivity, current_after, delay, direction, expect, light, make_block, &
        polarization, side, width
    implicit none(type, external)

    real(dp), parameter :: pi = acos(-1.0_dp), centre(3) = [1.5_dp, 2.0_dp, 2.5_dp]*side
    type(motjvie_scenario) :: scenario, other
    type(motjvie_solver) :: solver
    real(dp) :: voxels(3, 4, 5)
    integer :: material, stat

    call expect(verify(motjvie_version(), "0123456789.") == 0 .and. motjvie_version() /= "", "a version")
    call options()
    call plans()
    call bodies()
    call arrays_and_files()
    call poles()
    call warnings_and_checkpoints()
    print "(a)", "passed"

contains

    subroutine options()
        type(motjvie_stability) :: stability
        real(dp), allocatable :: points(:, :)
        real(dp) :: edges(3, 4, 5, 6)

        call make_block(scenario)
        call scenario%add_carrier_plane_wave(direction, polarization, -1.0_dp, width, delay, 1e-6_dp, phase=pi)
        call make_block(other)
        call light(other)
        call expect(agree(current_after(scenario, 80), current_after(other, 80), 1e-10_dp), "a slow carrier to vanish")
        call scenario%set_truncation(1e-2_dp)
        call expect(.not. agree(current_after(scenario, 80), current_after(other, 80), 1e-4_dp), "truncation to act")
        call expect(agree([scenario%paper_delta()], [60e-7_dp], 1e-14_dp), "the paper's delta")
        call other%analyse_stability(stability)
        call expect(stability%last_order > 0 .and. stability%eigenvalue > stability%uncertainty, "a stable block")

        call other%set_max_iterations(1)
        call solver%create(other)
        call solver%step(80, stat)
        call expect(stat == MOTJVIE_ERROR_NOT_CONVERGED, "one iteration to fall short")

        call make_block(scenario)
        call scenario%set_origin([1.0_dp, 2.0_dp, 3.0_dp])
        call scenario%set_time_step(1e-10_dp)
        call solver%create(scenario)
        call solver%step()
        call solver%get_field_points(points)
        call expect(all(nint(minval(points, 2)) == [1, 2, 3]), "the origin")
        call expect(agree([solver%time()], [1e-10_dp], 0.0_dp), "the step")
        call expect(all(solver%grid_shape() == [3, 4, 5]), "the shape")
        call expect(nint(solver%statistic(MOTJVIE_STATISTIC_UNKNOWNS)) == 3*count(block_permittivity() > 1), "unknowns")
        call scenario%create([3, 4, 5], [side, side, side])
        call scenario%set_background(4.0_dp)
        call expect(agree([scenario%time_step()], [2*side/MOTJVIE_C0], 1e-14_dp), "slower waves")

        call make_block(scenario)
        call light(scenario)
        call scenario%set_scheme(MOTJVIE_SCHEME_STAGGERED)
        call solver%create(scenario)
        call solver%step(80)
        call solver%get_edges(MOTJVIE_QUANTITY_CURRENT, edges)
        call expect(maxval(abs(edges(1, 3, :, :))) > 0 .and. maxval(abs(edges(1, 4, :, :))) <= 0, "no edge beyond x")
    end subroutine options

    subroutine plans()
        type(motjvie_estimate) :: estimate, in_use

        call make_block(scenario)
        call scenario%set_threads(1)
        call scenario%set_memory_limit(2_int64**33)
        call scenario%set_plan(MOTJVIE_PLAN_DIRECT)
        call scenario%get_estimate(estimate)
        call expect(estimate%bytes > 0 .and. estimate%threads == 1, "an estimate")
        call expect(size(estimate%levels) == 1 .and. all(estimate%levels%kind == MOTJVIE_LEVEL_DIRECT), "one level")
        call scenario%set_plan_splits([4])
        call solver%create(scenario)
        call solver%get_estimate(in_use)
        call expect(size(in_use%levels) == 2, "two levels")
        associate (far => in_use%levels(2))
            call expect(far%kind == MOTJVIE_LEVEL_FAR .and. far%delays(1) == 4, "a far level from the split on")
            call expect(far%block > 0 .and. all(far%padded_shape >= [3, 4, 5]), "its sizes")
        end associate
    end subroutine plans

    subroutine empty_grid()
        call scenario%create([3, 4, 5], [side, side, side])
        call scenario%add_material(4.0_dp, material)
    end subroutine empty_grid

    !> Surfaces are laid on the grid only approximately, but swapped arguments would be far off.
    subroutine expect_volume(volume, what)
        real(dp), intent(in) :: volume
        character(len=*), intent(in) :: what

        call scenario%set_scheme(MOTJVIE_SCHEME_STAGGERED)
        call solver%create(scenario)
        call solver%get_voxels(MOTJVIE_VOXEL_FILL, voxels)
        call expect(agree([sum(voxels)], [volume], 0.05_dp), "the volume of "//what)
        call empty_grid()
    end subroutine expect_volume

    subroutine bodies()
        real(dp) :: distances(4, 5, 6)
        integer :: k

        call empty_grid()
        call scenario%add_sphere(centre, 1.4_dp*side, material)
        call expect_volume(4*pi/3*1.4_dp**3, "a sphere")
        call scenario%add_ellipsoid(centre, 0.9_dp*centre, material)
        call expect_volume(4*pi/3*product(0.9_dp*centre/side), "an ellipsoid")
        call scenario%add_box(centre, [1, 2, 3]*side, material)
        call expect_volume(6.0_dp, "a box")
        call scenario%add_cylinder(centre, [0.0_dp, 0.0_dp, 1.0_dp], 1.4_dp*side, 3*side, material)
        call expect_volume(3*pi*1.4_dp**2, "a cylinder")
        distances = reshape([(spread((k - 2)*side, 1, 20), k=0, 5)], shape(distances))
        call scenario%add_distance_field(distances, material)
        call expect_volume(24.0_dp, "a half space")
        call write_npy("distances.npy", distances)
        call scenario%load_distance_field("distances.npy", material)
        call expect_volume(24.0_dp, "a half space from a file")
    end subroutine bodies

    subroutine write_npy(path, values)
        character(len=*), intent(in) :: path
        real(dp), intent(in) :: values(:, :, :)

        character(len=117) :: header
        integer :: unit

        write (header, "(a, 3(i0, ','), a)") "{'descr': '<f8', 'fortran_order': True, 'shape': (", shape(values), ")}"
        open (newunit=unit, file=path, access="stream", action="write", status="replace")
        write (unit) char(147), "NUMPY", achar([1, 0, 118, 0]), header, new_line("a"), values
        close (unit)
    end subroutine write_npy

    subroutine expect_voxels(property, expected, what)
        integer, intent(in) :: property
        real(dp), intent(in) :: expected(:, :, :)
        character(len=*), intent(in) :: what

        call solver%create(scenario)
        call solver%get_voxels(property, voxels)
        call expect(agree([voxels], [expected], 1e-15_dp), what)
        call empty_grid()
    end subroutine expect_voxels

    subroutine arrays_and_files()
        integer :: numbers(3, 4, 5)

        call empty_grid()
        call write_npy("eps.npy", block_permittivity())
        call scenario%load_permittivity("eps.npy  ")
        call expect_voxels(MOTJVIE_VOXEL_PERMITTIVITY, block_permittivity(), "permittivities from a file")
        numbers = merge(material, 0, block_permittivity() > 20)
        call scenario%set_material_numbers(numbers)
        call expect_voxels(MOTJVIE_VOXEL_MATERIAL, real(numbers, dp), "material numbers")
        call write_npy("numbers.npy", real(numbers, dp))
        call scenario%load_material_numbers("numbers.npy")
        call expect_voxels(MOTJVIE_VOXEL_MATERIAL, real(numbers, dp), "material numbers from a file")
    end subroutine arrays_and_files

    function filled_current() result(current)
        real(dp) :: current(180)

        call scenario%add_box(centre, 2*centre, material)
        call light(scenario)
        current = current_after(scenario, 100)
        call empty_grid()
    end function filled_current

    !> In its limit, each pole is a plain permittivity or conductivity.
    subroutine poles()
        real(dp) :: expected(180)

        call empty_grid()
        call scenario%add_material(7.0_dp, material)
        expected = filled_current()
        call scenario%add_debye_pole(material, strength=3.0_dp, relaxation_time=1e-15_dp)
        call expect(agree(filled_current(), expected, 1e-3_dp), "a fast Debye pole")
        call scenario%add_lorentz_pole(material, strength=3.0_dp, frequency=1.2e10_dp, damping=1e7_dp)
        call expect(agree(filled_current(), expected, 1e-2_dp), "a high Lorentz pole")
        call scenario%add_material(4.0_dp, material, conductivity=2*pi*MOTJVIE_EPSILON0*1e10_dp)
        expected = filled_current()
        call scenario%add_drude_pole(material, plasma_frequency=1e12_dp, damping=1e14_dp)
        call expect(agree(filled_current(), expected, 1e-3_dp), "a heavily damped Drude pole")
    end subroutine poles

    subroutine warnings_and_checkpoints()
        type(motjvie_warning), allocatable :: warnings(:)
        real(dp) :: current(3, 3, 4, 5)
        character(len=1000) :: line
        integer :: unit, i

        call make_block(scenario)
        call solver%create(scenario)
        call solver%step()
        call solver%get_warnings(warnings)
        call expect(any(warnings%kind == MOTJVIE_WARNING_NO_EXCITATION), "a warning in the dark")

        call scenario%add_material(1e4_dp, material)
        call scenario%set_material_name(material, "titanate")
        call scenario%add_box(centre, 2*centre, material)
        call light(scenario)
        call solver%create(scenario)
        call solver%get_warnings(warnings)
        call expect(any([(index(warnings(i)%message, "titanate") > 0, i=1, size(warnings))]), "the material's name")
        open (newunit=unit, status="scratch", action="readwrite")
        call solver%print_warnings(unit)
        rewind (unit)
        read (unit, "(a)") line
        close (unit)
        call expect(line == "motjvie: warning: "//warnings(1)%message, "a printed warning")

        call solver%step(60)
        call solver%save_checkpoint("march.checkpoint")
        call solver%reset()
        call expect(solver%steps_taken() == 0, "a reset")
        call solver%load_checkpoint("march.checkpoint")
        call solver%step(20)
        call solver%get_current(current)
        call expect(agree([current], current_after(scenario, 80), 0.0_dp), "the same run after a checkpoint")
    end subroutine warnings_and_checkpoints
end program settings
