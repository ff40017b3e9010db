! A scenario's grid, options, pulses and observers.

!> An empty grid of `grid_shape` voxels with the sides `voxel_size`, and its corner at the origin.
subroutine scenario_create(self, grid_shape, voxel_size, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: grid_shape(:)
    real(dp), intent(in) :: voxel_size(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: object

    if (c_abi_version() /= MOTJVIE_ABI_VERSION) then
        call fail(MOTJVIE_ERROR_INVALID_STATE, "the library has another ABI version than this module; compile the " &
            //"motjvie.f90 that came with it", stat, errmsg)
        return
    end if
    if (misshapen("grid_shape", shape(grid_shape), [3], stat, errmsg)) return
    if (misshapen("voxel_size", shape(voxel_size), [3], stat, errmsg)) return
    if (failed(c_scenario_create(int(grid_shape, c_int64_t), voxel_size, object), stat, errmsg)) return
    call adopt(self, object, c_scenario_destroy, grid_shape)
end subroutine scenario_create

!> Moves the grid's corner.
subroutine set_origin(self, origin, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: origin(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("origin", shape(origin), [3], stat, errmsg)) return
    call check(c_scenario_set_origin(raw(self), origin), stat, errmsg)
end subroutine set_origin

!> The permittivity around the body; 1 by default. No other may lie below it.
subroutine set_background(self, permittivity, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: permittivity
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_background(raw(self), permittivity), stat, errmsg)
end subroutine set_background

!> By default, the time that a wave takes to cross a voxel's shortest side.
subroutine set_time_step(self, seconds, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: seconds
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_time_step(raw(self), seconds), stat, errmsg)
end subroutine set_time_step

!> The step in seconds, as set or by default.
real(dp) function scenario_time_step(self, stat, errmsg) result(seconds)
    class(motjvie_scenario), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (failed(c_scenario_get_time_step(raw(self), seconds), stat, errmsg)) seconds = 0
end function scenario_time_step

!> A MOTJVIE_SCHEME_.
subroutine set_scheme(self, scheme, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: scheme
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_scheme(raw(self), narrow(scheme)), stat, errmsg)
end subroutine set_scheme

!> "none" (the default), "fir2", "fir3" or "fir4", of strength `delta`. Exact elements need no filter.
subroutine set_named_filter(self, name, delta, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(dp), intent(in) :: delta
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("name", name, stat, errmsg)) return
    call check(c_scenario_set_filter(raw(self), c_string(name), delta), stat, errmsg)
end subroutine set_named_filter

!> A filter of your own: `delta` times at most 64 taps.
subroutine set_filter_taps(self, taps, delta, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: taps(:), delta
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_filter_taps(raw(self), taps, size(taps, kind=c_size_t), delta), stat, errmsg)
end subroutine set_filter_taps

!> The paper's rule for a filter's strength: 1e-7 times the number of voxels.
real(dp) function paper_delta(self, stat, errmsg) result(delta)
    class(motjvie_scenario), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (failed(c_scenario_get_paper_delta(raw(self), delta), stat, errmsg)) delta = 0
end function paper_delta

!> Truncates the galerkin scheme's elements at this precision, as the paper does. 0 restores exact elements.
subroutine set_truncation(self, precision, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: precision
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_truncation(raw(self), precision), stat, errmsg)
end subroutine set_truncation

!> The residual at which a step's solve stops, relative to its right-hand side; 1e-10 by default.
subroutine set_tolerance(self, relative, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: relative
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_tolerance(raw(self), relative), stat, errmsg)
end subroutine set_tolerance

!> The iterations after which a step's solve fails; 2000 by default.
subroutine set_max_iterations(self, count, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_max_iterations(raw(self), int(count, c_int64_t)), stat, errmsg)
end subroutine set_max_iterations

!> The most threads to use, or 0, the default, for all that are available.
subroutine set_threads(self, count, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_threads(raw(self), narrow(count)), stat, errmsg)
end subroutine set_threads

!> The most bytes that a solver may take, or 0, the default, for what the machine allows.
subroutine set_memory_limit(self, bytes, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer(int64), intent(in) :: bytes
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (bytes < 0) then
        call refuse("bytes is negative; give a limit, or 0 for what the machine allows", stat, errmsg)
    else
        call check(c_scenario_set_memory_limit(raw(self), bytes), stat, errmsg)
    end if
end subroutine set_memory_limit

!> A MOTJVIE_PLAN_. All plans give the same result to rounding.
subroutine set_plan(self, plan, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: plan
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_plan(raw(self), narrow(plan)), stat, errmsg)
end subroutine set_plan

!> A plan of your own: a near level, then far levels that begin at these ascending delays.
subroutine set_plan_splits(self, delays, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: delays(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_plan_splits(raw(self), int(delays, c_int64_t), size(delays, kind=c_size_t)), &
        stat, errmsg)
end subroutine set_plan_splits

!> Adds E = amplitude * polarization * exp(-(4 u / width)**2), with u = t - delay - direction . r / c. Both vectors
!> are normalised for you.
subroutine add_gaussian_plane_wave(self, direction, polarization, amplitude, width, delay, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: direction(:), polarization(:), amplitude, width, delay
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("direction", shape(direction), [3], stat, errmsg)) return
    if (misshapen("polarization", shape(polarization), [3], stat, errmsg)) return
    call check(c_scenario_add_gaussian_plane_wave(raw(self), direction, polarization, amplitude, width, delay), &
        stat, errmsg)
end subroutine add_gaussian_plane_wave

!> Adds a Gaussian plane wave times the carrier cos(2 pi frequency u + phase). The phase is 0 by default.
subroutine add_carrier_plane_wave(self, direction, polarization, amplitude, width, delay, frequency, phase, &
    stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: direction(:), polarization(:), amplitude, width, delay, frequency
    real(dp), intent(in), optional :: phase
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("direction", shape(direction), [3], stat, errmsg)) return
    if (misshapen("polarization", shape(polarization), [3], stat, errmsg)) return
    call check(c_scenario_add_carrier_plane_wave(raw(self), direction, polarization, amplitude, width, delay, &
        frequency, given(phase, 0.0_dp)), stat, errmsg)
end subroutine add_carrier_plane_wave

!> Removes all incident fields.
subroutine clear_excitations(self, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_clear_excitations(raw(self)), stat, errmsg)
end subroutine clear_excitations

!> Records J and E at a point in the body at every step.
subroutine add_probe(self, point, probe, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: point(:)
    type(motjvie_probe), intent(out) :: probe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call place_probe(c_scenario_add_probe, self, point, probe, stat, errmsg)
end subroutine add_probe

!> Records the scattered field at a point outside the body, on the grid or beyond it.
subroutine add_scattered_probe(self, point, probe, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: point(:)
    type(motjvie_probe), intent(out) :: probe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call place_probe(c_scenario_add_scattered_probe, self, point, probe, stat, errmsg)
end subroutine add_scattered_probe

subroutine place_probe(adder, scenario, point, probe, stat, errmsg)
    procedure(c_scenario_add_probe) :: adder
    class(motjvie_scenario), intent(inout) :: scenario
    real(dp), intent(in) :: point(:)
    type(motjvie_probe), intent(out) :: probe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: number

    if (misshapen("point", shape(point), [3], stat, errmsg)) return
    if (.not. failed(adder(raw(scenario), point, number), stat, errmsg)) probe%number = number
end subroutine place_probe

!> Keeps a running Fourier transform of the whole current at these frequencies, for far fields and cross sections.
subroutine set_frequencies(self, frequencies, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: frequencies(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_frequencies(raw(self), frequencies, size(frequencies, kind=c_size_t)), stat, errmsg)
end subroutine set_frequencies

!> Whether to record the body's dipole moments at every step; false by default.
subroutine set_record_moments(self, record, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    logical, intent(in) :: record
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_record_moments(raw(self), narrow(merge(1, 0, record))), stat, errmsg)
end subroutine set_record_moments

!> What a solver would take, found before anything large is allocated.
subroutine scenario_get_estimate(self, estimate, stat, errmsg)
    class(motjvie_scenario), intent(in) :: self
    type(motjvie_estimate), intent(out) :: estimate
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call read_estimate(c_scenario_estimate, c_scenario_estimate_level, raw(self), estimate, stat, errmsg)
end subroutine scenario_get_estimate

subroutine read_estimate(get_totals, get_level, object, estimate, stat, errmsg)
    procedure(c_scenario_estimate) :: get_totals
    procedure(c_scenario_estimate_level) :: get_level
    type(c_ptr), intent(in) :: object
    type(motjvie_estimate), intent(out) :: estimate
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: threads, levels, level_kind, i

    if (failed(get_totals(object, estimate%bytes, estimate%seconds_per_step, threads, levels), stat, errmsg)) return
    estimate%threads = threads
    allocate (estimate%levels(levels))
    do i = 0, levels - 1_c_int32_t
        associate (level => estimate%levels(i + 1))
            if (failed(get_level(object, i, level_kind, level%delays, level%block, level%padded_shape), &
                stat, errmsg)) return
            level%kind = level_kind
        end associate
    end do
end subroutine read_estimate

!> The paper's stability analysis of the galerkin scheme, for an `order` from 0; by default the last, which decides.
subroutine analyse_stability(self, stability, order, stat, errmsg)
    class(motjvie_scenario), intent(in) :: self
    type(motjvie_stability), intent(out) :: stability
    integer, intent(in), optional :: order
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int64_t) :: last_order

    if (failed(c_scenario_analyse_stability(raw(self), int(given(order, -1), c_int64_t), stability%eigenvalue, &
        stability%uncertainty, stability%restoring_delta, last_order), stat, errmsg)) return
    stability%last_order = int(last_order)
end subroutine analyse_stability
