! The entries of a dataset. After a failure, an array is empty and a number is 0.

!> An entry's extents, which `reshape` takes. One value has none.
function dataset_extents(self, name, stat, errmsg) result(extents)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer, allocatable :: extents(:)

    integer(c_int32_t) :: content, n
    integer(c_int64_t) :: sides(4)

    allocate (extents(0))
    if (holds_nul("name", name, stat, errmsg)) return
    if (failed(c_dataset_get_layout(raw(self), c_string(name), content, n, sides), stat, errmsg)) return
    extents = int(sides(:n))
end function dataset_extents

!> An entry's numbers as the library has them, if it holds this MOTJVIE_CONTENT_ at a rank up to `most`.
subroutine read_values(self, name, wanted, most, values, stat, errmsg)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(in) :: wanted, most
    real(dp), allocatable, intent(out) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    character(len=9), parameter :: readers(0:2) = [character(len=9) :: "reals", "complexes", "text"]
    integer(c_int32_t) :: content, n
    integer(c_int64_t) :: sides(4)

    allocate (values(0))
    if (holds_nul("name", name, stat, errmsg)) return
    if (failed(c_dataset_get_layout(raw(self), c_string(name), content, n, sides), stat, errmsg)) return
    if (content /= wanted .or. n > most) then
        call refuse(trim(name)//" holds something else; read it with "//trim(readers(content)), stat, errmsg)
        return
    end if
    deallocate (values)
    allocate (values(product(sides)*merge(2, 1, wanted == MOTJVIE_CONTENT_COMPLEX)))
    call check(c_dataset_get_values(raw(self), c_string(name), values, size(values, kind=c_size_t)), stat, errmsg)
end subroutine read_values

!> An entry that is one real number.
real(dp) function dataset_number(self, name, stat, errmsg) result(number)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), allocatable :: values(:)

    call read_values(self, name, MOTJVIE_CONTENT_REAL, 0, values, stat, errmsg)
    number = 0
    if (size(values) == 1) number = values(1)
end function dataset_number

!> An entry's real numbers, in array element order.
function dataset_reals(self, name, stat, errmsg) result(values)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(dp), allocatable :: values(:)

    call read_values(self, name, MOTJVIE_CONTENT_REAL, 4, values, stat, errmsg)
end function dataset_reals

!> An entry's complex numbers, in array element order.
function dataset_complexes(self, name, stat, errmsg) result(values)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    complex(dp), allocatable :: values(:)

    real(dp), allocatable :: parts(:)

    call read_values(self, name, MOTJVIE_CONTENT_COMPLEX, 4, parts, stat, errmsg)
    values = cmplx(parts(1::2), parts(2::2), dp)
end function dataset_complexes

!> One item of a list of texts, from 1.
function dataset_line(self, name, row, stat, errmsg) result(line)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(in) :: row
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: line

    character(len=:), allocatable :: rest
    integer :: i

    line = ""
    rest = self%text(name, stat, errmsg)
    if (present(stat)) then
        if (stat /= MOTJVIE_OK) return
    end if
    if (out_of_range("row", row, count([(rest(i:i) == new_line("a"), i=1, len(rest))]), stat, errmsg)) return
    do i = 1, row
        line = rest(:index(rest, new_line("a")) - 1)
        rest = rest(len(line) + 2:)
    end do
end function dataset_line
