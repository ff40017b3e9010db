! Errors, checks of arguments, and strings. The logical functions report a failure and then return true.

subroutine fail(status, message, stat, errmsg)
    integer, intent(in) :: status
    character(len=*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (.not. present(stat)) error stop "motjvie: "//message
    stat = status
    if (present(errmsg)) errmsg = message
end subroutine fail

subroutine refuse(message, stat, errmsg)
    character(len=*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call fail(MOTJVIE_ERROR_INVALID_ARGUMENT, message, stat, errmsg)
end subroutine refuse

!> Passes on the outcome of a call to the library.
subroutine check(status, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    character(len=:), allocatable :: message

    if (present(stat)) stat = MOTJVIE_OK
    if (status == MOTJVIE_OK) return
    call copy_c_string(c_last_error(), message)
    call fail(int(status), message, stat, errmsg)
end subroutine check

logical function failed(status, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(status, stat, errmsg)
    failed = status /= MOTJVIE_OK
end function failed

!> The library sees lengths only, so it would take a transposed array.
logical function misshapen(name, found, needed, stat, errmsg)
    character(len=*), intent(in) :: name
    integer, intent(in) :: found(:), needed(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    misshapen = any(found /= needed)
    if (misshapen) call refuse(name//" has the shape ("//trim(listed(found))//"), but ("//trim(listed(needed)) &
        //") is needed", stat, errmsg)
end function misshapen

logical function out_of_range(name, number, last, stat, errmsg)
    character(len=*), intent(in) :: name
    integer, intent(in) :: number, last
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    out_of_range = number < 1 .or. number > last
    if (out_of_range) call refuse(name//" is "//trim(listed([number]))//", but there are "//trim(listed([last])) &
        //", counted from 1", stat, errmsg)
end function out_of_range

!> C would read it as a huge number.
logical function is_negative(name, number, stat, errmsg)
    character(len=*), intent(in) :: name
    integer(int64), intent(in) :: number
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    is_negative = number < 0
    if (is_negative) call refuse(name//" is negative; give 0 or more", stat, errmsg)
end function is_negative

logical function has_other_abi(stat, errmsg)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    has_other_abi = c_abi_version() /= MOTJVIE_ABI_VERSION
    if (has_other_abi) call fail(MOTJVIE_ERROR_INVALID_STATE, "the library has another ABI version than this " &
        //"module; compile the motjvie.f90 that came with it", stat, errmsg)
end function has_other_abi

!> C would silently drop what follows a NUL.
logical function holds_nul(name, text, stat, errmsg)
    character(len=*), intent(in) :: name, text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    holds_nul = index(text, c_null_char) > 0
    if (holds_nul) call refuse(name//" holds a NUL character; remove it", stat, errmsg)
end function holds_nul

pure function listed(numbers) result(text)
    integer, intent(in) :: numbers(:)
    character(len=22*size(numbers)) :: text

    write (text, "(*(i0, :, ', '))") numbers
end function listed

pure function c_string(text)
    character(len=*), intent(in) :: text
    character(kind=c_char, len=len_trim(text) + 1) :: c_string

    c_string = trim(text)//c_null_char
end function c_string

subroutine copy_c_string(address, text)
    type(c_ptr), intent(in) :: address
    character(len=:), allocatable, intent(out) :: text

    character(kind=c_char), pointer :: letters(:)
    integer :: length

    length = 0
    do
        call c_f_pointer(address, letters, [length + 1])
        if (letters(length + 1) == c_null_char) exit
        length = length + 1
    end do
    allocate (character(len=length) :: text)
    text = transfer(letters(:length), text)
end subroutine copy_c_string

pure integer function given_integer(argument, otherwise) result(chosen)
    integer, intent(in), optional :: argument
    integer, intent(in) :: otherwise

    chosen = otherwise
    if (present(argument)) chosen = argument
end function given_integer

pure real(dp) function given_real(argument, otherwise) result(chosen)
    real(dp), intent(in), optional :: argument
    real(dp), intent(in) :: otherwise

    chosen = otherwise
    if (present(argument)) chosen = argument
end function given_real

pure function given_text(argument) result(chosen)
    character(len=*), intent(in), optional :: argument
    character(len=:), allocatable :: chosen

    chosen = ""
    if (present(argument)) chosen = argument
end function given_text

!> Default integers may have 64 bits. Clamping keeps one that is too large from passing for a valid one.
elemental integer(c_int32_t) function narrow(number)
    integer, intent(in) :: number

    integer, parameter :: most = huge(0_c_int32_t)

    narrow = int(max(-most, min(number, most)), c_int32_t)
end function narrow

!> The library's release, such as "1.0.0".
function motjvie_version() result(version)
    character(len=:), allocatable :: version

    call copy_c_string(c_version(), version)
end function motjvie_version
