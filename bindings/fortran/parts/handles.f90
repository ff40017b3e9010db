! The lives of the library's objects.

!> Whether the variable holds an object.
elemental logical function is_created(self)
    class(handle), intent(in) :: self

    is_created = associated(self%slot)
    if (is_created) is_created = self%slot%generation == self%generation
end function is_created

!> The C handle, or NULL, which the library refuses.
type(c_ptr) function raw(self)
    class(handle), intent(in) :: self

    raw = c_null_ptr
    if (is_created(self)) raw = self%slot%object
end function raw

!> Makes `self` the one owner of a new object, in place of what it held.
subroutine adopt(self, object, destructor, grid)
    class(handle), intent(inout) :: self
    type(c_ptr), intent(in) :: object
    procedure(c_solver_destroy) :: destructor
    integer, intent(in), optional :: grid(3)

    call let_go(self, everywhere=.false.)
    !$omp critical (motjvie_slots)
    self%slot => spare_slots
    if (associated(spare_slots)) spare_slots => spare_slots%next
    !$omp end critical (motjvie_slots)
    if (.not. associated(self%slot)) allocate (self%slot)
    self%generation = self%slot%generation
    self%slot%object = object
    self%slot%destroy => destructor
    self%slot%owners = 1
    if (present(grid)) self%slot%grid = grid
end subroutine adopt

!> Recursive, because an object's callbacks may hold handles of their own.
recursive subroutine let_go(self, everywhere)
    class(handle), intent(inout) :: self
    logical, intent(in) :: everywhere

    type(slot) :: ended

    !$omp critical (motjvie_slots)
    if (is_created(self)) then
        self%slot%owners = self%slot%owners - 1
        if (everywhere .or. self%slot%owners == 0) then
            ended = self%slot
            self%slot = slot(generation=ended%generation + 1, next=spare_slots)
            spare_slots => self%slot
        end if
    end if
    !$omp end critical (motjvie_slots)
    nullify (self%slot)
    if (associated(ended%destroy)) call ended%destroy(ended%object)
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

subroutine share(self, other)
    class(handle), intent(inout) :: self
    class(handle), intent(in) :: other

    type(slot), pointer :: shared

    ! The new share is counted first, since both may be the same variable.
    nullify (shared)
    !$omp critical (motjvie_slots)
    if (is_created(other)) then
        shared => other%slot
        shared%owners = shared%owners + 1
    end if
    !$omp end critical (motjvie_slots)
    call let_go(self, everywhere=.false.)
    self%slot => shared
    if (associated(shared)) self%generation = shared%generation
end subroutine share

impure elemental subroutine assign_scenario(self, other)
    class(motjvie_scenario), intent(inout) :: self
    type(motjvie_scenario), intent(in) :: other

    call share(self, other)
end subroutine assign_scenario

impure elemental subroutine assign_solver(self, other)
    class(motjvie_solver), intent(inout) :: self
    type(motjvie_solver), intent(in) :: other

    call share(self, other)
end subroutine assign_solver

impure elemental subroutine assign_fit(self, other)
    class(motjvie_fit), intent(inout) :: self
    type(motjvie_fit), intent(in) :: other

    call share(self, other)
    self%channels = other%channels
end subroutine assign_fit

impure elemental subroutine assign_plugin(self, other)
    class(motjvie_plugin), intent(inout) :: self
    type(motjvie_plugin), intent(in) :: other

    call share(self, other)
end subroutine assign_plugin

!> Whether an array lacks the grid's shape, with `margin` more along each axis, after three components at rank 4.
logical function off_grid(self, name, found, margin, stat, errmsg)
    class(handle), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(in) :: found(:), margin
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer :: needed(4)

    ! Without an object, the library has the better complaint.
    off_grid = .false.
    if (.not. is_created(self)) return
    needed = [3, self%slot%grid + margin]
    off_grid = misshapen(name, found, needed(5 - size(found):), stat, errmsg)
end function off_grid
