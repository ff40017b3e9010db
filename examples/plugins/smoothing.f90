! A filter plugin: the second difference delta (1, -2, 1)/4. Its parameter is delta, by default 1e-7 per voxel.
!
!     gfortran -shared -fPIC examples/plugins/smoothing.f90 -o smoothing.so
module smoothing
    use, intrinsic :: iso_c_binding, only: c_char, c_double, c_f_pointer, c_funloc, c_funptr, c_int32_t, c_int64_t, &
        c_loc, c_null_char, c_null_ptr, c_ptr, c_size_t, c_sizeof
    implicit none (type, external)
    private
    public :: motjvie_plugin_entry

    ! The tables of motjvie_plugin.h.
    type, bind(c) :: filter_table
        integer(c_int32_t) :: size, flags
        type(c_funptr) :: create, destroy, taps
    end type filter_table

    type, bind(c) :: plugin_table
        integer(c_int32_t) :: abi_version, size
        type(c_ptr) :: name, excitation, filter, integrator
    end type plugin_table

    type :: instance
        logical :: is_given = .false.
        real(c_double) :: delta = 0
    end type instance

contains

    type(c_ptr) function motjvie_plugin_entry() bind(c)
        character(kind=c_char, len=10), target, save :: name = "smoothing" // c_null_char
        type(filter_table), target, save :: filter
        type(plugin_table), target, save :: plugin

        filter = filter_table(int(c_sizeof(filter), c_int32_t), 0, c_funloc(create), c_funloc(destroy), c_funloc(taps))
        plugin = plugin_table(1, int(c_sizeof(plugin), c_int32_t), c_loc(name), c_null_ptr, c_loc(filter), c_null_ptr)
        motjvie_plugin_entry = c_loc(plugin)
    end function motjvie_plugin_entry

    ! An empty binding name keeps a callback from clashing with the host's symbols.
    integer(c_int32_t) function create(user, parameters, state, error, error_len) bind(c, name="")
        type(c_ptr), value :: user
        character(kind=c_char), intent(in) :: parameters(*)
        type(c_ptr), intent(out) :: state
        character(kind=c_char), intent(out) :: error(*)
        integer(c_size_t), value :: error_len
        type(instance), pointer :: self
        character(:), allocatable :: text
        real(c_double) :: delta
        integer :: length, status

        state = user
        length = 0
        do while (parameters(length + 1) /= c_null_char)
            length = length + 1
        end do
        allocate (character(length) :: text)
        text = transfer(parameters(:length), text)

        delta = -1
        if (text /= "") then
            read (text, *, iostat=status) delta
            if (status /= 0 .or. .not. delta >= 0) then
                create = fail("delta is '" // text // "'; give 0 or a positive number", error, error_len)
                return
            end if
        end if
        allocate (self, source=instance(text /= "", delta))
        state = c_loc(self)
        create = 0
    end function create

    subroutine destroy(state) bind(c, name="")
        type(c_ptr), value :: state
        type(instance), pointer :: self

        call c_f_pointer(state, self)
        deallocate (self)
    end subroutine destroy

    integer(c_int32_t) function taps(state, voxels, voxel_size, time_step, out, capacity, count, error, error_len) &
        bind(c, name="")
        type(c_ptr), value :: state
        integer(c_int64_t), intent(in) :: voxels(3)
        real(c_double), intent(in) :: voxel_size(3)
        real(c_double), value :: time_step
        integer(c_size_t), value :: capacity, error_len
        real(c_double), intent(out) :: out(capacity)
        integer(c_size_t), intent(out) :: count
        character(kind=c_char), intent(out) :: error(*)
        type(instance), pointer :: self

        ! These taps depend on neither, and Fortran has no other way to mark an argument as unused.
        associate (unused => [voxel_size, time_step])
        end associate

        count = 3
        if (capacity < count) then
            taps = fail("there is no room for three taps", error, error_len)
            return
        end if
        call c_f_pointer(state, self)
        out(:count) = merge(self%delta, 1e-7_c_double * product(voxels), self%is_given) * [1, -2, 1] / 4
        taps = 0
    end function taps

    ! Writes as much of a message as fits, and gives the status of a failure.
    integer(c_int32_t) function fail(message, error, error_len)
        character(*), intent(in) :: message
        character(kind=c_char), intent(out) :: error(*)
        integer(c_size_t), intent(in) :: error_len
        integer(c_size_t) :: length

        length = min(len(message, c_size_t), error_len - 1)
        error(:length + 1) = transfer(message(:length) // c_null_char, c_null_char, length + 1)
        fail = 1
    end function fail

end module smoothing
