! The lives of the library's objects.

!> A share of the variable's object, or an empty one.
type(share) function looked_up(self) result(found)
    class(handle), intent(in) :: self

    integer :: i

    found = share()
    !$omp critical (motjvie_shares)
    if (allocated(shares)) then
        do i = 1, size(shares)
            if (shares(i)%id == self%id) found = shares(i)
        end do
    end if
    !$omp end critical (motjvie_shares)
end function looked_up

!> The C handle, or NULL, which the library refuses.
type(c_ptr) function raw(self)
    class(handle), intent(in) :: self

    type(share) :: found

    found = looked_up(self)
    raw = found%object
end function raw

!> Whether the variable holds an object.
impure elemental logical function is_created(self)
    class(handle), intent(in) :: self

    is_created = c_associated(raw(self))
end function is_created

!> Makes `self` the one owner of a new object, in place of what it held.
subroutine adopt(self, object, destructor, channels)
    class(handle), intent(inout) :: self
    type(c_ptr), intent(in) :: object
    procedure(c_solver_destroy) :: destructor
    integer, intent(in), optional :: channels

    type(share) :: first

    first%object = object
    first%destructor => destructor
    first%channels = given(channels, 0)
    call take_share(self, first)
end subroutine adopt

!> Gives `self` a share like `model`. Its old one ends afterwards, since both may be of the same object.
subroutine take_share(self, model)
    class(handle), intent(inout) :: self
    type(share), intent(in) :: model

    type(share) :: new

    if (c_associated(model%object)) then
        !$omp critical (motjvie_shares)
        last_token = last_token + 1
        new = model
        new%token = last_token
        if (new%id == 0) new%id = last_token
        if (.not. allocated(shares)) allocate (shares(0))
        shares = [shares, new]
        !$omp end critical (motjvie_shares)
    end if
    call let_go(self, everywhere=.false.)
    self%id = new%id
    self%token = new%token
end subroutine take_share

!> Recursive, because an object's callbacks may hold handles of their own.
recursive subroutine let_go(self, everywhere)
    class(handle), intent(inout) :: self
    logical, intent(in) :: everywhere

    type(share) :: ended
    integer :: i, kept

    !$omp critical (motjvie_shares)
    if (allocated(shares)) then
        kept = 0
        do i = 1, size(shares)
            if (shares(i)%id == self%id .and. (everywhere .or. shares(i)%token == self%token)) then
                ended = shares(i)
            else
                kept = kept + 1
                shares(kept) = shares(i)
            end if
        end do
        if (kept < size(shares)) shares = shares(:kept)
        if (any(shares%id == self%id)) nullify (ended%destructor)
    end if
    !$omp end critical (motjvie_shares)
    if (associated(ended%destructor)) call ended%destructor(ended%object)
end subroutine let_go

!> Frees the object now, for all variables that share it. It does nothing if there is none.
impure elemental subroutine destroy(self)
    class(handle), intent(inout) :: self

    call let_go(self, everywhere=.true.)
end subroutine destroy

impure elemental subroutine release(self)
    type(handle), intent(inout) :: self

    call let_go(self, everywhere=.false.)
end subroutine release

!> Whether an array lacks the grid's shape, with `margin` more along each axis, after three components at rank 4.
logical function off_grid(self, name, found, margin, stat, errmsg)
    class(handle), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(in) :: found(:), margin
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int64_t) :: grid(3)
    integer(c_int32_t) :: status
    integer :: needed(4)

    select type (self)
    class is (motjvie_scenario)
        status = c_scenario_get_shape(raw(self), grid)
    class default
        status = c_solver_get_shape(raw(self), grid)
    end select
    ! Without an object or a grid, the library has the better complaint.
    off_grid = .false.
    if (status /= MOTJVIE_OK) return
    if (grid(1) == 0) return
    needed = [3, int(grid) + margin]
    off_grid = misshapen(name, found, needed(5 - size(found):), stat, errmsg)
end function off_grid
