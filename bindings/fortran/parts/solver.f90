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
