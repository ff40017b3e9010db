! What needs no solver: fits and spectra of any series, and the Mie series.

!> Fits the free ringing series(channels,samples), whose channels share their poles; by default at all frequencies.
subroutine fit_create(self, series, time_step, lowest, highest, stat, errmsg)
    class(motjvie_fit), intent(inout) :: self
    real(dp), intent(in) :: series(:, :), time_step
    real(dp), intent(in), optional :: lowest, highest
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: object

    if (failed(c_fit_create(series, size(series, kind=c_size_t), narrow(size(series, 1)), time_step, &
        given(lowest, 0.0_dp), given(highest, infinity), object), stat, errmsg)) return
    call adopt(self, object, c_fit_destroy, channels=size(series, 1))
end subroutine fit_create

integer function channels_of(fit)
    class(motjvie_fit), intent(in) :: fit

    type(share) :: held

    held = looked_up(fit)
    channels_of = held%channels
end function channels_of

!> Allocates the resonances, by rising frequency.
subroutine get_resonances(self, resonances, stat, errmsg)
    class(motjvie_fit), intent(in) :: self
    type(motjvie_resonance), allocatable, intent(inout) :: resonances(:)  ! As in read_warnings.
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), allocatable :: parts(:, :)
    integer(c_int32_t) :: n, i, bits

    if (allocated(resonances)) deallocate (resonances)
    if (failed(c_fit_get_count(raw(self), n), stat, errmsg)) return
    allocate (resonances(n), parts(2, channels_of(self)))
    do i = 0, n - 1_c_int32_t
        associate (found => resonances(i + 1))
            if (failed(c_fit_get_resonance(raw(self), i, found%frequency, found%q, found%amplitude, &
                found%relative_error), stat, errmsg)) exit
            if (failed(c_fit_get_amplitudes(raw(self), i, parts, size(parts, kind=c_size_t)), stat, errmsg)) exit
            if (failed(c_fit_get_flags(raw(self), i, bits), stat, errmsg)) exit
            found%flags = bits
            found%amplitudes = cmplx(parts(1, :), parts(2, :), dp)
        end associate
    end do
    if (i < n) deallocate (resonances)
end subroutine get_resonances

!> The relative misfit of the model; 1 if nothing was fitted.
real(dp) function fit_residual(self, stat, errmsg) result(residual)
    class(motjvie_fit), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (failed(c_fit_get_residual(raw(self), residual), stat, errmsg)) residual = 1
end function fit_residual

!> The model's Fourier sum in one channel, over the samples from `start` seconds after the first one to infinity. It
!> completes the spectrum of a series that was cut short.
complex(dp) function fit_transform(self, channel, start, frequency, stat, errmsg) result(transform)
    class(motjvie_fit), intent(in) :: self
    integer, intent(in) :: channel
    real(dp), intent(in) :: start, frequency
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp) :: parts(2)

    transform = 0
    if (is_created(self)) then
        if (out_of_range("channel", channel, channels_of(self), stat, errmsg)) return
    end if
    if (failed(c_fit_get_transform(raw(self), narrow(channel - 1), start, frequency, parts), stat, errmsg)) return
    transform = cmplx(parts(1), parts(2), dp)
end function fit_transform

!> The Fourier transform of series(channels,samples) at frequencies(n), as spectrum(channels,n). The first sample is at
!> t = 0, and a cosine window covers the last share `taper` of the samples, by default 0.2.
subroutine motjvie_windowed_spectrum(series, time_step, frequencies, spectrum, taper, stat, errmsg)
    real(dp), intent(in) :: series(:, :), time_step, frequencies(:)
    complex(dp), intent(inout) :: spectrum(:, :)
    real(dp), intent(in), optional :: taper
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), allocatable :: parts(:, :, :)

    if (misshapen("spectrum", shape(spectrum), [size(series, 1), size(frequencies)], stat, errmsg)) return
    allocate (parts(2, size(series, 1), size(frequencies)))
    if (failed(c_windowed_spectrum(series, size(series, kind=c_size_t), narrow(size(series, 1)), time_step, &
        given(taper, usual_taper), frequencies, size(frequencies, kind=c_size_t), parts, size(parts, kind=c_size_t)), &
        stat, errmsg)) return
    spectrum = cmplx(parts(1, :, :), parts(2, :, :), dp)
end subroutine motjvie_windowed_spectrum

!> A sphere's cross sections over pi a**2. `permittivity` is relative to the background, and `ka` is the background's
!> wavenumber times the radius.
subroutine motjvie_mie_efficiencies(permittivity, ka, extinction, scattering, absorption, backscatter, stat, errmsg)
    complex(dp), intent(in) :: permittivity
    real(dp), intent(in) :: ka
    real(dp), intent(out), optional :: extinction, scattering, absorption, backscatter
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mie_efficiencies([real(permittivity), aimag(permittivity)], ka, extinction, scattering, absorption, &
        backscatter), stat, errmsg)
end subroutine motjvie_mie_efficiencies

!> Its radar cross section over pi a**2 towards directions(3,n), as efficiencies(n), when lit by E = x exp(ikz).
subroutine motjvie_mie_bistatic(permittivity, ka, directions, efficiencies, stat, errmsg)
    complex(dp), intent(in) :: permittivity
    real(dp), intent(in) :: ka, directions(:, :)
    real(dp), intent(inout) :: efficiencies(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("directions", shape(directions), [3, size(directions, 2)], stat, errmsg)) return
    if (misshapen("efficiencies", shape(efficiencies), [size(directions, 2)], stat, errmsg)) return
    call check(c_mie_bistatic([real(permittivity), aimag(permittivity)], ka, directions, &
        size(directions, kind=c_size_t), efficiencies, size(efficiencies, kind=c_size_t)), stat, errmsg)
end subroutine motjvie_mie_bistatic

!> Its field(3,n) at points(3,n) inside it, in radii from its centre.
subroutine motjvie_mie_internal_field(permittivity, ka, points, field, stat, errmsg)
    complex(dp), intent(in) :: permittivity
    real(dp), intent(in) :: ka, points(:, :)
    complex(dp), intent(inout) :: field(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), allocatable :: parts(:, :, :)

    if (misshapen("points", shape(points), [3, size(points, 2)], stat, errmsg)) return
    if (misshapen("field", shape(field), shape(points), stat, errmsg)) return
    allocate (parts(2, 3, size(points, 2)))
    if (failed(c_mie_internal_field([real(permittivity), aimag(permittivity)], ka, points, &
        size(points, kind=c_size_t), parts, size(parts, kind=c_size_t)), stat, errmsg)) return
    field = cmplx(parts(1, :, :), parts(2, :, :), dp)
end subroutine motjvie_mie_internal_field

!> A resonance of a lossless sphere: a MOTJVIE_MIE_MODE_ of `order` 1 for a dipole, and `index` 1 for the lowest.
subroutine motjvie_mie_pole(permittivity, mode, order, index, ka, q, stat, errmsg)
    real(dp), intent(in) :: permittivity
    integer, intent(in) :: mode, order, index
    real(dp), intent(out), optional :: ka, q
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mie_pole(permittivity, narrow(mode), narrow(order), narrow(index), ka, q), stat, errmsg)
end subroutine motjvie_mie_pole
