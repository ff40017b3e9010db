!> Failures with `stat`. With an argument, it makes one failure without.
program errors
    use, intrinsic :: iso_fortran_env, only: dp => real64, int64
    use motjvie, only: MOTJVIE_ERROR_INVALID_ARGUMENT, MOTJVIE_ERROR_IO, MOTJVIE_ERROR_OUT_OF_MEMORY, &
        MOTJVIE_ERROR_PLUGIN, MOTJVIE_OK, MOTJVIE_QUANTITY_FIELD, MOTJVIE_TRACE_FIELD, motjvie_fit, motjvie_plugin, &
        motjvie_probe, motjvie_scenario, motjvie_solver
    use testing, only: expect, light, make_block, side
    implicit none(type, external)

    type(motjvie_scenario) :: scenario, uncreated
    type(motjvie_solver) :: solver
    type(motjvie_plugin) :: plugin
    type(motjvie_fit) :: fit
    real(dp) :: transposed(5, 4, 3), current(3, 3, 4, 5), area
    real(dp), allocatable :: series(:, :), points(:, :)
    character(len=300) :: errmsg
    character(len=8) :: short
    integer :: stat

    transposed = 2
    call make_block(scenario)
    call light(scenario)
    call get_command_argument(1, short)
    if (short == "library") call scenario%set_filter("fir9", 0.1_dp)
    if (short == "shape") call scenario%set_permittivity(transposed)

    stat = 7
    errmsg = "untouched"
    call scenario%set_filter("fir3   ", 0.1_dp, stat, errmsg)
    call expect(stat == MOTJVIE_OK .and. errmsg == "untouched", "success to leave errmsg alone")
    call scenario%set_filter("fir9", 0.1_dp, stat, errmsg)
    call refused("fir9")
    call scenario%set_filter("fir9", 0.1_dp, stat, short)
    call expect(stat == MOTJVIE_ERROR_INVALID_ARGUMENT .and. short /= "", "a short errmsg to be cut")
    call scenario%set_scheme(9, stat=stat)
    call expect(stat == MOTJVIE_ERROR_INVALID_ARGUMENT, "stat to work alone")
    call scenario%set_filter("fir3"//achar(0)//"x", 0.1_dp, stat, errmsg)
    call refused("NUL")
    call scenario%set_permittivity(transposed, stat, errmsg)
    call refused("(5, 4, 3), but (3, 4, 5)")
    call scenario%add_distance_field(current(1, :, :, :), 0, stat, errmsg)
    call refused("(3, 4, 5), but (4, 5, 6)")
    call scenario%add_sphere([side, side], side, 0, stat, errmsg)
    call refused("centre has the shape (2)")
    call scenario%set_memory_limit(-1_int64, stat, errmsg)
    call refused("negative")
    call scenario%create([3, -4, 5], [side, side, side], stat, errmsg)
    call refused("-4")
    call uncreated%set_permittivity(transposed, stat, errmsg)
    call refused("scenario that has been created")
    call solver%step(stat=stat, errmsg=errmsg)
    call refused("solver that has been created")
    area = solver%time(stat, errmsg)
    call refused("solver that has been created")
    short = fit%note(stat, errmsg)
    call refused("fit that has been created")
    call plugin%load("./absent.so", stat, errmsg)
    call expect(stat == MOTJVIE_ERROR_PLUGIN .and. index(errmsg, "absent.so") > 0, "a missing plugin to be named")
    call scenario%add_excitation(plugin, stat=stat, errmsg=errmsg)
    call refused("plugin that has been created")

    ! None of that has harmed the scenario.
    call scenario%set_frequencies([1e8_dp, 2e8_dp])
    call solver%create(scenario)
    call solver%step(3)
    call scenario%set_memory_limit(1_int64)
    call solver%create(scenario, stat)
    call expect(stat == MOTJVIE_ERROR_OUT_OF_MEMORY, "the memory limit to hold")
    call solver%reset(uncreated, stat, errmsg)
    call refused("excitations has not been created")
    call solver%get_field_points(points)
    call solver%step_with_field(transpose(points), stat, errmsg)
    call refused("field has the shape")
    call solver%get_trace(MOTJVIE_TRACE_FIELD, series, stat=stat, errmsg=errmsg)
    call refused("probe is missing")
    call solver%get_trace(MOTJVIE_TRACE_FIELD, series, motjvie_probe(4), stat, errmsg)
    call refused("probe")
    call expect(.not. allocated(series), "no trace after a failure")
    call solver%get_cross_sections(0, area, stat=stat, errmsg=errmsg)
    call refused("is 0, but there are 2, counted from 1")
    call solver%get_cross_sections(3, area, stat=stat, errmsg=errmsg)
    call refused("is 3, but there are 2, counted from 1")
    current = 5
    call solver%get_current(current(:, :, :, :4), stat, errmsg)
    call refused("(3, 3, 4, 4), but (3, 3, 4, 5)")
    call expect(all(nint(current) == 5), "a refused call to leave the array")
    call solver%save_npy(MOTJVIE_QUANTITY_FIELD, "absent/field.npy", stat, errmsg)
    call expect(stat == MOTJVIE_ERROR_IO .and. index(errmsg, "absent") > 0, "a missing folder to be named")
    call expect(solver%steps_taken() == 3, "the solver to outlast all failures")
    print "(a)", "passed"

contains

    subroutine refused(words)
        character(len=*), intent(in) :: words

        call expect(stat == MOTJVIE_ERROR_INVALID_ARGUMENT .and. index(errmsg, words) > 0, words//" in "//trim(errmsg))
        errmsg = ""
    end subroutine refused
end program errors
