! The host's own procedures and objects, behind the library's callbacks.

!> Adds a procedure as an incident field. A run is not taken for decayed before `end_time`. If it is `thread_safe`,
!> several of the library's threads may call it at once.
subroutine add_procedure_excitation(self, field, end_time, thread_safe, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    procedure(motjvie_field_procedure) :: field
    real(dp), intent(in), optional :: end_time
    logical, intent(in), optional :: thread_safe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(instance), pointer :: state

    allocate (state)
    state%field => field
    call add_instance(self, state, end_time, thread_safe, stat, errmsg)
end subroutine add_procedure_excitation

!> The same for a copy of an object.
subroutine add_object_excitation(self, excitation, end_time, thread_safe, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    class(motjvie_excitation), intent(in) :: excitation
    real(dp), intent(in), optional :: end_time
    logical, intent(in), optional :: thread_safe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(instance), pointer :: state

    allocate (state)
    allocate (state%excitation, source=excitation)
    call add_instance(self, state, end_time, thread_safe, stat, errmsg)
end subroutine add_object_excitation

subroutine add_instance(scenario, state, end_time, thread_safe, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: scenario
    type(instance), pointer, intent(inout) :: state
    real(dp), intent(in), optional :: end_time
    logical, intent(in), optional :: thread_safe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_excitation_table) :: table

    table = c_excitation_table(size=int(c_sizeof(table), c_int32_t), flags=table_flags(thread_safe))
    table%destroy = c_funloc(free_instance)
    table%field = c_funloc(call_field)
    if (present(end_time)) then
        state%end_time = end_time
        table%end_time = c_funloc(call_end_time)
    end if
    if (failed(c_scenario_add_excitation_table(raw(scenario), table, c_loc(state), c_null_char), stat, errmsg)) then
        deallocate (state)
    end if
end subroutine add_instance

!> Replaces the filter by a copy of an object.
subroutine set_object_filter(self, filter, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    class(motjvie_filter), intent(in) :: filter
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(instance), pointer :: state
    type(c_filter_table) :: table

    allocate (state)
    allocate (state%filter, source=filter)
    table = c_filter_table(size=int(c_sizeof(table), c_int32_t))
    table%destroy = c_funloc(free_instance)
    table%taps = c_funloc(call_taps)
    if (failed(c_scenario_set_filter_table(raw(self), table, c_loc(state), c_null_char), stat, errmsg)) then
        deallocate (state)
    end if
end subroutine set_object_filter

!> Replaces the galerkin scheme's integrator by a copy of an object.
subroutine set_object_integrator(self, integrator, thread_safe, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    class(motjvie_integrator), intent(in) :: integrator
    logical, intent(in), optional :: thread_safe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(instance), pointer :: state
    type(c_integrator_table) :: table

    allocate (state)
    allocate (state%integrator, source=integrator)
    table = c_integrator_table(size=int(c_sizeof(table), c_int32_t), flags=table_flags(thread_safe))
    table%destroy = c_funloc(free_instance)
    table%elements = c_funloc(call_elements)
    if (failed(c_scenario_set_integrator_table(raw(self), table, c_loc(state), c_null_char), stat, errmsg)) then
        deallocate (state)
    end if
end subroutine set_object_integrator

!> The procedure's own address serves as the user pointer, so nothing has to outlive the scenario.
integer(c_int32_t) function register_progress(setter, object, progress) result(status)
    procedure(c_solver_set_progress) :: setter
    type(c_ptr), intent(in) :: object
    procedure(motjvie_progress_procedure), optional :: progress

    type(c_funptr) :: address

    if (present(progress)) then
        address = c_funloc(progress)
        status = setter(object, c_funloc(call_progress), transfer(address, c_null_ptr))
    else
        status = setter(object, c_null_funptr, c_null_ptr)
    end if
end function register_progress

pure integer(c_int32_t) function table_flags(thread_safe) result(flags)
    logical, intent(in), optional :: thread_safe

    flags = 0
    if (present(thread_safe)) flags = narrow(merge(MOTJVIE_THREAD_SAFE, 0, thread_safe))
end function table_flags

!> A callback's status, with as much of its message as fits in the library's buffer.
recursive integer(c_int32_t) function outcome(message, buffer) result(status)
    character(len=:), allocatable, intent(in) :: message
    character(kind=c_char), intent(inout) :: buffer(:)

    integer :: length

    status = 0
    if (.not. allocated(message)) return
    status = 1
    length = min(len_trim(message), size(buffer) - 1)
    buffer(:length + 1) = transfer(message(:length)//c_null_char, buffer)
end function outcome

recursive function call_progress(user, stage, fraction) result(status) bind(c, name="")
    type(c_ptr), value, intent(in) :: user
    integer(c_int32_t), value, intent(in) :: stage
    real(c_double), value, intent(in) :: fraction
    integer(c_int32_t) :: status

    procedure(motjvie_progress_procedure), pointer :: progress
    logical :: cancel

    call c_f_procpointer(transfer(user, c_null_funptr), progress)
    cancel = .false.
    call progress(int(stage), fraction, cancel)
    status = narrow(merge(1, 0, cancel))
end function call_progress

recursive function call_field(user, time, wave_speed, points, n, field, error, error_len) result(status) &
    bind(c, name="")
    type(c_ptr), value, intent(in) :: user
    real(c_double), value, intent(in) :: time, wave_speed
    integer(c_size_t), value, intent(in) :: n, error_len
    real(c_double), intent(in) :: points(3, n)
    real(c_double), intent(out) :: field(3, n)
    character(kind=c_char), intent(inout) :: error(error_len)
    integer(c_int32_t) :: status

    type(instance), pointer :: state
    character(len=:), allocatable :: message

    call c_f_pointer(user, state)
    if (associated(state%field)) then
        call state%field(time, points, field)
    else
        call state%excitation%field(time, wave_speed, points, field, message)
    end if
    status = outcome(message, error)
end function call_field

function call_end_time(user) result(end_time) bind(c, name="")
    type(c_ptr), value, intent(in) :: user
    real(c_double) :: end_time

    type(instance), pointer :: state

    call c_f_pointer(user, state)
    end_time = state%end_time
end function call_end_time

recursive function call_taps(user, grid, voxel_size, time_step, out, capacity, n, error, error_len) result(status) &
    bind(c, name="")
    type(c_ptr), value, intent(in) :: user
    integer(c_int64_t), intent(in) :: grid(3)
    real(c_double), intent(in) :: voxel_size(3)
    real(c_double), value, intent(in) :: time_step
    integer(c_size_t), value, intent(in) :: capacity, error_len
    real(c_double), intent(inout) :: out(capacity)
    integer(c_size_t), intent(out) :: n
    character(kind=c_char), intent(inout) :: error(error_len)
    integer(c_int32_t) :: status

    type(instance), pointer :: state
    real(dp), allocatable :: taps(:)
    character(len=:), allocatable :: message

    call c_f_pointer(user, state)
    call state%filter%taps(int(grid), voxel_size, time_step, taps, message)
    n = 0
    if (allocated(taps)) then
        ! The library refuses a count beyond its capacity.
        n = size(taps, kind=c_size_t)
        if (n <= capacity) out(:n) = taps
    else if (.not. allocated(message)) then
        message = "it did not allocate its taps"
    end if
    status = outcome(message, error)
end function call_taps

recursive function call_elements(user, voxel, offsets, n, delays, first_delays, elements, error, error_len) &
    result(status) bind(c, name="")
    type(c_ptr), value, intent(in) :: user
    real(c_double), intent(in) :: voxel(3)
    integer(c_size_t), value, intent(in) :: n, delays, error_len
    integer(c_int64_t), intent(in) :: offsets(3, n)
    integer(c_int64_t), intent(inout) :: first_delays(n)
    real(c_double), intent(inout) :: elements(6, delays, n)
    character(kind=c_char), intent(inout) :: error(error_len)
    integer(c_int32_t) :: status

    type(instance), pointer :: state
    character(len=:), allocatable :: message

    call c_f_pointer(user, state)
    call state%integrator%elements(voxel, offsets, first_delays, elements, message)
    status = outcome(message, error)
end function call_elements

recursive subroutine free_instance(user) bind(c, name="")
    type(c_ptr), value, intent(in) :: user

    type(instance), pointer :: state

    call c_f_pointer(user, state)
    deallocate (state)
end subroutine free_instance
