module study_progress
    use, intrinsic :: iso_fortran_env, only: dp => real64
    implicit none(type, external)
    private

    public :: refuse_all

contains

    subroutine refuse_all(stage, fraction, cancel)
        integer, intent(in) :: stage
        real(dp), intent(in) :: fraction
        logical, intent(inout) :: cancel

        cancel = stage >= 0 .and. fraction >= 0
    end subroutine refuse_all
end module study_progress

!> Studies, scenario files, datasets and voxel data.
program studies
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use motjvie, only: MOTJVIE_C0, MOTJVIE_ERROR_CANCELLED, MOTJVIE_ERROR_INVALID_ARGUMENT, MOTJVIE_MIE_MODE_MAGNETIC, &
        MOTJVIE_START_FRESH, MOTJVIE_START_OVERWRITE, MOTJVIE_VOXEL_PERMITTIVITY, motjvie_dataset, motjvie_job, &
        motjvie_mie_internal_field, motjvie_mie_pole, motjvie_scenario, motjvie_solver, motjvie_study, &
        motjvie_study_results, motjvie_task, motjvie_voxels, motjvie_warning
    use study_progress, only: refuse_all
    use testing, only: agree, expect
    implicit none(type, external)

    real(dp), parameter :: to_ka = 2*acos(-1.0_dp)*0.01_dp/MOTJVIE_C0
    integer :: stat

    call sphere()
    call files()
    call voxel_data()
    print "(a)", "passed"

contains

    subroutine sphere()
        real(dp), parameter :: points(3, 2) = reshape([0, 0, 2, 2, 0, 0], [3, 2])/1000.0_dp
        type(motjvie_study) :: study
        type(motjvie_study_results) :: results
        type(motjvie_dataset) :: modes, fields
        type(motjvie_warning), allocatable :: warnings(:)
        complex(dp) :: exact(3, 2)
        real(dp) :: ka
        integer :: source, map

        call study%load("study.toml")
        call study%add_plane_wave([0.0_dp, 0.0_dp, 1.0_dp], [complex(dp) :: 1, 0, 0], source)
        call study%add_point_map(source, 2e9_dp, points, map)
        call study%run(results)
        call results%get_resonances(modes)
        call motjvie_mie_pole(38.0_dp, MOTJVIE_MIE_MODE_MAGNETIC, 1, 1, ka)
        call expect(agree(modes%reals("frequency")*to_ka, [ka], 0.03_dp), "the lowest resonance")
        call expect(modes%line("character", 1)//"|" == "magnetic dipole|", "its character")
        call results%get_map(map, fields)
        call motjvie_mie_internal_field((38.0_dp, 0.0_dp), 2e9_dp*to_ka, 100*points, exact)
        call expect(source == 1 .and. map == 1 .and. all(fields%extents("electric") == [3, 2]), "the map's extents")
        call expect(maxval(abs(reshape(fields%complexes("electric"), [3, 2]) - exact)) < 0.1_dp*maxval(abs(exact)), &
            "the field of the Mie series")
        call expect(nint(fields%number("frequency")/1e9_dp) == 2, "the map's frequency")
        ka = fields%number("electric", stat)
        call expect(stat == MOTJVIE_ERROR_INVALID_ARGUMENT, "an array not to pass for a number")

        ! An accuracy that the time limit keeps out of reach leaves a warning.
        call study%set_accuracy(1e-4_dp)
        call study%set_time_limit(1e-3_dp)
        call study%run(results)
        call results%get_warnings(warnings)
        call expect(size(warnings) > 0, "a warning")
        call study%set_progress(refuse_all)
        call study%run(results, stat)
        call expect(stat == MOTJVIE_ERROR_CANCELLED, "the study to stop")
    end subroutine sphere

    subroutine files()
        type(motjvie_job) :: job
        type(motjvie_task) :: task
        type(motjvie_dataset) :: outcome

        call job%load("march.toml")
        call job%run_in_background("out", MOTJVIE_START_FRESH, task)
        call task%finish_job(outcome)
        call expect(len(outcome%text("report")) > 0, "a report")
        call job%set_progress(refuse_all)
        call job%run("out", MOTJVIE_START_OVERWRITE, outcome, stat)
        call expect(stat == MOTJVIE_ERROR_CANCELLED, "the job to stop")
    end subroutine files

    subroutine voxel_data()
        type(motjvie_scenario) :: scenario
        type(motjvie_solver) :: solver
        type(motjvie_voxels) :: voxels(2)
        real(dp) :: found(2, 3, 4)
        integer :: labels(2, 3, 4), material, label, i

        labels = 5
        labels(2, 1, 3) = 8
        call voxels(1)%from_labels(labels)
        call voxels(2)%from_properties(cmplx(labels, kind=dp), densities=1000.0_dp*labels)
        do i = 1, 2
            call scenario%create([2, 3, 4], [1.0_dp, 1.0_dp, 1.0_dp])
            do label = 5, 8, 3
                call scenario%add_material(real(label, dp), material)
                call voxels(1)%set_material(label, material)
            end do
            call voxels(i)%set_voxel_size(scenario%voxel_size())
            call voxels(i)%set_centre([1.0_dp, 1.5_dp, 2.0_dp])
            call scenario%add_voxels(voxels(i))
            call solver%create(scenario)
            call solver%get_voxels(MOTJVIE_VOXEL_PERMITTIVITY, found)
            call expect(all(nint(found) == labels), "the voxels in their places")
        end do
    end subroutine voxel_data
end program studies
