! motjvie for Fortran 2018: a time-domain Maxwell solver for high-permittivity bodies.
!
! Compile this file with your program, `use motjvie`, and link with -lmotjvie. The manual is docs/fortran.md.
!
! - Units are SI, reals are real64, and permittivities are relative to vacuum. Time goes as exp(-i omega t).
! - A grid of U x V x W voxels has eps(U,V,W) and J(3,U,V,W). Any array may be a section. Indices count from 1.
! - `stat` and `errmsg` work as in ALLOCATE: without `stat`, a failure stops the program with its message.
! - Trailing blanks in strings are ignored.

!> The C API as it stands, with c_ for the prefix motjvie_. Programs need only the module `motjvie` below.
module motjvie_c
    use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_null_funptr, c_ptr, &
        c_size_t
    implicit none(type, external)
    public

    include "<tables>"

    interface
        include "<functions>"
    end interface
end module motjvie_c

module motjvie
    use, intrinsic :: iso_c_binding, only: c_associated, c_f_pointer, c_f_procpointer, c_funloc, c_loc, c_null_char, &
        c_null_ptr, c_sizeof
    use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit, int64
    ! allow(use-all)
    use motjvie_c
    implicit none(type, external)
    private

    public :: motjvie_version, motjvie_windowed_spectrum
    public :: motjvie_mie_efficiencies, motjvie_mie_bistatic, motjvie_mie_internal_field, motjvie_mie_pole

    ! For the module motjvie_mpi alone.
    public :: motjvie_internal_adopt, motjvie_internal_failed, motjvie_internal_raw
    interface motjvie_internal_adopt
        module procedure adopt
    end interface motjvie_internal_adopt
    interface motjvie_internal_failed
        module procedure failed
    end interface motjvie_internal_failed
    interface motjvie_internal_raw
        module procedure raw
    end interface motjvie_internal_raw

    include "<constants>"

    include "types.f90"

    include "callback_types.f90"

contains

    include "errors.f90"

    include "handles.f90"

    include "<procedures>"
    include "scenario.f90"

    include "voxels.f90"

    include "callbacks.f90"

    include "solver.f90"

    include "results.f90"

    include "warnings.f90"

    include "dataset.f90"

    include "analysis.f90"
end module motjvie
