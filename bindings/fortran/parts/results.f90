! A solver's fields, traces and spectra. Results are intent(inout), so that a refused call leaves them as they were.

!> J_n in C/m^2, as current(3,U,V,W): the latest coefficient of the spline in time, half a step ahead of the present.
subroutine get_current(self, current, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    real(dp), intent(inout) :: current(:, :, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "current", shape(current), 0, stat, errmsg)) return
    call check(c_solver_get_current(raw(self), current, size(current, kind=c_size_t)), stat, errmsg)
end subroutine get_current

!> J at the present time, (J_n + J_{n-1})/2, as current(3,U,V,W).
subroutine get_sampled_current(self, current, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    real(dp), intent(inout) :: current(:, :, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "current", shape(current), 0, stat, errmsg)) return
    call check(c_solver_get_sampled_current(raw(self), current, size(current, kind=c_size_t)), stat, errmsg)
end subroutine get_sampled_current

!> E at the present time in V/m, as field(3,U,V,W). It is zero where there is no matter.
subroutine get_field(self, field, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    real(dp), intent(inout) :: field(:, :, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "field", shape(field), 0, stat, errmsg)) return
    call check(c_solver_get_field(raw(self), field, size(field, kind=c_size_t)), stat, errmsg)
end subroutine get_field

!> A MOTJVIE_QUANTITY_ of the staggered scheme as edges(3,U+1,V+1,W+1): on those that leave each node along +x, +y, +z.
subroutine get_edges(self, quantity, edges, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: quantity
    real(dp), intent(inout) :: edges(:, :, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "edges", shape(edges), 1, stat, errmsg)) return
    call check(c_solver_get_edges(raw(self), narrow(quantity), edges, size(edges, kind=c_size_t)), stat, errmsg)
end subroutine get_edges

!> A MOTJVIE_VOXEL_ property as voxels(U,V,W): what the solver made of the bodies.
subroutine get_voxels(self, property, voxels, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: property
    real(dp), intent(inout) :: voxels(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "voxels", shape(voxels), 0, stat, errmsg)) return
    call check(c_solver_get_voxels(raw(self), narrow(property), voxels, size(voxels, kind=c_size_t)), stat, errmsg)
end subroutine get_voxels

!> Finds the library's number for the probe of a trace, if the trace needs one.
logical function lacks_probe(trace, probe, number, stat, errmsg)
    integer, intent(in) :: trace
    type(motjvie_probe), intent(in), optional :: probe
    integer(c_int32_t), intent(out) :: number
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    number = -1
    if (present(probe)) number = narrow(probe%number)
    lacks_probe = number < 0 .and. any(trace == [MOTJVIE_TRACE_CURRENT, MOTJVIE_TRACE_FIELD])
    if (lacks_probe) call refuse("probe is missing; give one from add_probe or add_scattered_probe", stat, errmsg)
end function lacks_probe

!> Allocates series(3,steps): a MOTJVIE_TRACE_ from step 1 to the present one.
subroutine get_trace(self, trace, series, probe, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: trace
    real(dp), allocatable, intent(out) :: series(:, :)
    type(motjvie_probe), intent(in), optional :: probe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int64_t) :: steps
    integer(c_int32_t) :: number

    if (lacks_probe(trace, probe, number, stat, errmsg)) return
    if (failed(c_solver_get_steps_taken(raw(self), steps), stat, errmsg)) return
    allocate (series(3, steps))
    if (failed(c_solver_get_trace(raw(self), narrow(trace), number, series, size(series, kind=c_size_t)), &
        stat, errmsg)) deallocate (series)
end subroutine get_trace

!> |E(f)| / |E_incident(f)| at a probe, as response(3,n) for frequencies(n). `tail` is a MOTJVIE_TAIL_, by default the
!> window, which falls over the last share `taper` of the run, by default 0.2. flags(n) gets MOTJVIE_FLAG_ bits.
subroutine get_response(self, probe, frequencies, response, tail, taper, flags, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    type(motjvie_probe), intent(in) :: probe
    real(dp), intent(in) :: frequencies(:)
    real(dp), intent(inout) :: response(:, :)
    integer, intent(in), optional :: tail
    real(dp), intent(in), optional :: taper
    integer, intent(inout), optional :: flags(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t), allocatable :: bits(:)
    integer(c_int32_t) :: number

    if (lacks_probe(MOTJVIE_TRACE_FIELD, probe, number, stat, errmsg)) return
    if (misshapen("response", shape(response), [3, size(frequencies)], stat, errmsg)) return
    if (present(flags)) then
        if (misshapen("flags", shape(flags), shape(frequencies), stat, errmsg)) return
    end if
    allocate (bits(size(frequencies)))
    if (failed(c_solver_get_response(raw(self), number, frequencies, size(frequencies, kind=c_size_t), &
        narrow(given(tail, MOTJVIE_TAIL_TAPER)), given(taper, usual_taper), response, size(response, kind=c_size_t), &
        bits), stat, errmsg)) return
    if (present(flags)) flags = bits
end subroutine get_response

!> Fits the resonances that ring in a MOTJVIE_TRACE_ once the pulse has passed. By default the frequencies run from 0
!> to where the pulse's spectrum falls to 1e-3 of its peak.
subroutine fit_resonances(self, trace, fit, probe, lowest, highest, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: trace
    type(motjvie_fit), intent(inout) :: fit
    type(motjvie_probe), intent(in), optional :: probe
    real(dp), intent(in), optional :: lowest, highest
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: object
    integer(c_int32_t) :: number

    if (lacks_probe(trace, probe, number, stat, errmsg)) return
    if (failed(c_solver_fit_resonances(raw(self), narrow(trace), number, given(lowest, 0.0_dp), &
        given(highest, infinity), object), stat, errmsg)) return
    call adopt(fit, object, c_fit_destroy, channels=3)
end subroutine fit_resonances

!> Allocates the frequencies of the running transforms. The calls below name one by its `index` in this array, and
!> offer its MOTJVIE_FLAG_ bits in `flags`.
subroutine get_frequencies(self, frequencies, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    real(dp), allocatable, intent(out) :: frequencies(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: n

    if (failed(c_solver_get_frequency_count(raw(self), n), stat, errmsg)) return
    allocate (frequencies(n))
    if (failed(c_solver_get_frequencies(raw(self), frequencies, int(n, c_size_t)), stat, errmsg)) then
        deallocate (frequencies)
    end if
end subroutine get_frequencies

!> Checked here, since the library's message would count from 0.
logical function lacks_frequency(solver, index, stat, errmsg)
    class(motjvie_solver), intent(in) :: solver
    integer, intent(in) :: index
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: n

    lacks_frequency = failed(c_solver_get_frequency_count(raw(solver), n), stat, errmsg)
    if (.not. lacks_frequency) lacks_frequency = out_of_range("the frequency's index", index, int(n), stat, errmsg)
end function lacks_frequency

!> The incident field's transform in V s/m, as spectrum(3). Divide by it to normalise the other transforms.
subroutine get_incident_spectrum(self, index, spectrum, flags, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: index
    complex(dp), intent(inout) :: spectrum(:)
    integer, intent(out), optional :: flags
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp) :: parts(2, 3)
    integer(c_int32_t) :: bits

    if (lacks_frequency(self, index, stat, errmsg)) return
    if (misshapen("spectrum", shape(spectrum), [3], stat, errmsg)) return
    if (failed(c_solver_get_incident_spectrum(raw(self), narrow(index - 1), parts, bits), stat, errmsg)) return
    spectrum = cmplx(parts(1, :), parts(2, :), dp)
    if (present(flags)) flags = bits
end subroutine get_incident_spectrum

!> The transform of J in C s/m^2, as spectrum(3,U,V,W).
subroutine get_current_spectrum(self, index, spectrum, flags, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: index
    complex(dp), intent(inout), contiguous, target :: spectrum(:, :, :, :)
    integer, intent(out), optional :: flags
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), pointer, contiguous :: parts(:)
    integer(c_int32_t) :: bits

    if (lacks_frequency(self, index, stat, errmsg)) return
    if (off_grid(self, "spectrum", shape(spectrum), 0, stat, errmsg)) return
    ! This one is too large to copy.
    call c_f_pointer(c_loc(spectrum), parts, [2*size(spectrum, kind=c_size_t)])
    if (failed(c_solver_get_current_spectrum(raw(self), narrow(index - 1), parts, size(parts, kind=c_size_t), bits), &
        stat, errmsg)) return
    if (present(flags)) flags = bits
end subroutine get_current_spectrum

!> F in V s towards directions(3,n), as far_field(3,n), where the scattered field's transform is F exp(ikr)/r.
subroutine get_far_field(self, index, directions, far_field, flags, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: index
    real(dp), intent(in) :: directions(:, :)
    complex(dp), intent(inout) :: far_field(:, :)
    integer, intent(out), optional :: flags
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), allocatable :: parts(:, :, :)
    integer(c_int32_t) :: bits

    if (lacks_frequency(self, index, stat, errmsg)) return
    if (misshapen("directions", shape(directions), [3, size(directions, 2)], stat, errmsg)) return
    if (misshapen("far_field", shape(far_field), shape(directions), stat, errmsg)) return
    allocate (parts(2, 3, size(directions, 2)))
    if (failed(c_solver_get_far_field(raw(self), narrow(index - 1), directions, size(directions, kind=c_size_t), &
        parts, size(parts, kind=c_size_t), bits), stat, errmsg)) return
    far_field = cmplx(parts(1, :, :), parts(2, :, :), dp)
    if (present(flags)) flags = bits
end subroutine get_far_field

!> The bistatic radar cross section in m^2 towards directions(3,n), as areas(n).
subroutine get_radar_cross_section(self, index, directions, areas, flags, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: index
    real(dp), intent(in) :: directions(:, :)
    real(dp), intent(inout) :: areas(:)
    integer, intent(out), optional :: flags
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: bits

    if (lacks_frequency(self, index, stat, errmsg)) return
    if (misshapen("directions", shape(directions), [3, size(directions, 2)], stat, errmsg)) return
    if (misshapen("areas", shape(areas), [size(directions, 2)], stat, errmsg)) return
    if (failed(c_solver_get_radar_cross_section(raw(self), narrow(index - 1), directions, &
        size(directions, kind=c_size_t), areas, size(areas, kind=c_size_t), bits), stat, errmsg)) return
    if (present(flags)) flags = bits
end subroutine get_radar_cross_section

!> Cross sections in m^2, for a body lit by Gaussian plane waves of one direction.
subroutine get_cross_sections(self, index, extinction, scattering, absorption, flags, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: index
    real(dp), intent(out), optional :: extinction, scattering, absorption
    integer, intent(out), optional :: flags
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: bits

    if (lacks_frequency(self, index, stat, errmsg)) return
    if (failed(c_solver_get_cross_sections(raw(self), narrow(index - 1), extinction, scattering, absorption, bits), &
        stat, errmsg)) return
    if (present(flags)) flags = bits
end subroutine get_cross_sections
