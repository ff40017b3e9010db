! The warnings of a solver and of a study.

!> The warnings so far. Read them after creating a solver and after reading results.
subroutine solver_get_warnings(self, warnings, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    type(motjvie_warning), allocatable, intent(inout) :: warnings(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call read_warnings(c_solver_get_warning_count, c_solver_get_warning, self, warnings, stat, errmsg)
end subroutine solver_get_warnings

!> Writes them to `unit`, or to the error unit, one a line.
subroutine solver_print_warnings(self, unit, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in), optional :: unit
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call write_warnings(c_solver_get_warning_count, c_solver_get_warning, self, unit, stat, errmsg)
end subroutine solver_print_warnings

!> The reasons to doubt the study's results.
subroutine study_results_get_warnings(self, warnings, stat, errmsg)
    class(motjvie_study_results), intent(in) :: self
    type(motjvie_warning), allocatable, intent(inout) :: warnings(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call read_warnings(c_study_results_get_warning_count, c_study_results_get_warning, self, warnings, stat, errmsg)
end subroutine study_results_get_warnings

!> Writes them to `unit`, or to the error unit, one a line.
subroutine study_results_print_warnings(self, unit, stat, errmsg)
    class(motjvie_study_results), intent(in) :: self
    integer, intent(in), optional :: unit
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call write_warnings(c_study_results_get_warning_count, c_study_results_get_warning, self, unit, stat, errmsg)
end subroutine study_results_print_warnings

subroutine read_warnings(get_count, get_one, self, warnings, stat, errmsg)
    procedure(c_solver_get_warning_count) :: get_count
    procedure(c_solver_get_warning) :: get_one
    class(handle), intent(in) :: self
    ! With intent(out), gfortran 12 would warn every caller of uninitialised bounds.
    type(motjvie_warning), allocatable, intent(inout) :: warnings(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    character(kind=c_char, len=:), allocatable :: buffer
    integer(c_int32_t) :: n, warning_kind, i
    integer(c_size_t) :: needed

    if (allocated(warnings)) deallocate (warnings)
    if (failed(get_count(raw(self), n), stat, errmsg)) return
    allocate (warnings(n))
    do i = 0, n - 1_c_int32_t
        buffer = ""
        if (failed(get_one(raw(self), i, warning_kind, buffer, 0_c_size_t, needed), stat, errmsg)) exit
        buffer = repeat(" ", needed)
        if (failed(get_one(raw(self), i, warning_kind, buffer, needed), stat, errmsg)) exit
        warnings(i + 1)%kind = warning_kind
        warnings(i + 1)%message = buffer(:needed - 1)
    end do
    if (i < n) deallocate (warnings)
end subroutine read_warnings

subroutine write_warnings(get_count, get_one, self, unit, stat, errmsg)
    procedure(c_solver_get_warning_count) :: get_count
    procedure(c_solver_get_warning) :: get_one
    class(handle), intent(in) :: self
    integer, intent(in), optional :: unit
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(motjvie_warning), allocatable :: warnings(:)
    character(len=256) :: cause
    integer :: i, iostat

    call read_warnings(get_count, get_one, self, warnings, stat, errmsg)
    if (.not. allocated(warnings)) return
    do i = 1, size(warnings)
        write (given(unit, int(error_unit)), "(2a)", iostat=iostat, iomsg=cause) "motjvie: warning: ", &
            warnings(i)%message
        if (iostat /= 0) then
            call fail(MOTJVIE_ERROR_IO, "the warnings could not be written: "//trim(cause), stat, errmsg)
            return
        end if
    end do
end subroutine write_warnings
