! A solver's march, and what it says about itself. Marching is recursive, so a callback may drive another solver.

!> Allocates points(3,n): the places at which the incident field is needed, in no promised order.
subroutine get_field_points(self, points, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    real(dp), allocatable, intent(out) :: points(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int64_t) :: n

    if (failed(c_solver_get_field_point_count(raw(self), n), stat, errmsg)) return
    allocate (points(3, n))
    if (failed(c_solver_get_field_points(raw(self), points, size(points, kind=c_size_t)), stat, errmsg)) then
        deallocate (points)
    end if
end subroutine get_field_points

!> Takes one step with the incident field(3,n) at the field points, at `time() + time_step()`. It adds to the
!> scenario's excitations.
recursive subroutine step_with_field(self, field, stat, errmsg)
    class(motjvie_solver), intent(inout) :: self
    real(dp), intent(in) :: field(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int64_t) :: n

    if (failed(c_solver_get_field_point_count(raw(self), n), stat, errmsg)) return
    if (misshapen("field", shape(field), [3, int(n)], stat, errmsg)) return
    call check(c_solver_step_with_field(raw(self), field, size(field, kind=c_size_t)), stat, errmsg)
end subroutine step_with_field

!> Returns to t = 0 and to the permittivity as created, keeping the kernels. The incident fields of `excitations`
!> replace the solver's, and nothing else is taken from it.
subroutine reset(self, excitations, stat, errmsg)
    class(motjvie_solver), intent(inout) :: self
    type(motjvie_scenario), intent(in), optional :: excitations
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (.not. present(excitations)) then
        call check(c_solver_reset(raw(self), c_null_ptr), stat, errmsg)
    else if (is_created(excitations)) then
        call check(c_solver_reset(raw(self), raw(excitations)), stat, errmsg)
    else
        call refuse("excitations has not been created; create it, or omit it to keep the solver's", stat, errmsg)
    end if
end subroutine reset

!> What the plan in use takes.
subroutine solver_get_estimate(self, estimate, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    type(motjvie_estimate), intent(out) :: estimate
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call read_estimate(c_solver_get_estimate, c_solver_get_level, raw(self), estimate, stat, errmsg)
end subroutine solver_get_estimate

!> The warnings so far. Read them after creating a solver and after reading results.
subroutine get_warnings(self, warnings, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    ! With intent(out), gfortran 12 would warn every caller of uninitialised bounds.
    type(motjvie_warning), allocatable, intent(inout) :: warnings(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    character(kind=c_char, len=:), allocatable :: buffer
    integer(c_int32_t) :: n, warning_kind, i
    integer(c_size_t) :: needed

    if (allocated(warnings)) deallocate (warnings)
    if (failed(c_solver_get_warning_count(raw(self), n), stat, errmsg)) return
    allocate (warnings(n))
    do i = 0, n - 1_c_int32_t
        buffer = ""
        if (failed(c_solver_get_warning(raw(self), i, warning_kind, buffer, 0_c_size_t, needed), stat, errmsg)) exit
        buffer = repeat(" ", needed)
        if (failed(c_solver_get_warning(raw(self), i, warning_kind, buffer, needed), stat, errmsg)) exit
        warnings(i + 1)%kind = warning_kind
        warnings(i + 1)%message = buffer(:needed - 1)
    end do
    if (i < n) deallocate (warnings)
end subroutine get_warnings

!> Writes them to `unit`, or to the error unit, one a line.
subroutine print_warnings(self, unit, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in), optional :: unit
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(motjvie_warning), allocatable :: warnings(:)
    character(len=256) :: cause
    integer :: i, iostat

    call get_warnings(self, warnings, stat, errmsg)
    if (.not. allocated(warnings)) return
    do i = 1, size(warnings)
        write (given(unit, int(error_unit)), "(2a)", iostat=iostat, iomsg=cause) "motjvie: warning: ", &
            warnings(i)%message
        if (iostat /= 0) then
            call fail(MOTJVIE_ERROR_IO, "the warnings could not be written: "//trim(cause), stat, errmsg)
            return
        end if
    end do
end subroutine print_warnings
