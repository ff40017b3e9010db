! A march that the host drives. At each step the host supplies the incident field, reads the field in a ceramic
! cube, and answers with a new permittivity, which follows |E|**2 with a lag.
!
!     gfortran -std=f2018 -ffpe-trap=invalid,zero,overflow motjvie.f90 coupled_march.f90 -lmotjvie -o coupled_march
program coupled_march
    use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
    use motjvie, only: MOTJVIE_C0, MOTJVIE_OK, MOTJVIE_SCHEME_STAGGERED, motjvie_scenario, motjvie_solver
    implicit none(type, external)

    integer, parameter :: n = 6, steps = 300
    real(dp), parameter :: voxel = 5e-3_dp  ! m
    real(dp), parameter :: amplitude = 1e6_dp, width = 1.5e-9_dp, delay = 1.5e-9_dp  ! V/m, s, s
    real(dp), parameter :: resting = 12, kerr = 2e-11_dp, lag = 0.5e-9_dp  ! 1, (m/V)**2, s

    type(motjvie_scenario) :: scenario
    type(motjvie_solver) :: solver
    real(dp), allocatable :: points(:, :), incident(:, :)
    real(dp) :: eps(n, n, n), field(3, n, n, n), dt, t
    character(len=500) :: errmsg
    integer :: step, stat

    ! Without `stat`, a failure stops the program with its message.
    eps = resting
    call scenario%create([n, n, n], [voxel, voxel, voxel])
    call scenario%set_permittivity(eps)
    call scenario%set_scheme(MOTJVIE_SCHEME_STAGGERED)
    call solver%create(scenario)
    call solver%print_warnings()

    dt = solver%time_step()
    call solver%get_field_points(points)
    allocate (incident(3, size(points, 2)), source=0.0_dp)

    print "(3a14)", "t (ns)", "max |E| (V/m)", "max eps"
    do step = 1, steps
        ! A pulse along z, polarised along x, at the time of the coming step.
        t = step*dt
        incident(1, :) = amplitude*exp(-(4*(t - delay - points(3, :)/MOTJVIE_C0)/width)**2)
        call solver%step_with_field(incident, stat, errmsg)
        if (stat /= MOTJVIE_OK) then
            write (error_unit, "(a, i0, 2a)") "step ", step, " failed: ", trim(errmsg)
            error stop
        end if

        ! The host's own physics goes here.
        call solver%get_field(field)
        eps = eps + dt/lag*(resting + kerr*sum(field**2, dim=1) - eps)
        call solver%set_permittivity(eps)

        if (mod(step, 20) == 0) print "(f14.3, es14.3, f14.4)", 1e9_dp*t, maxval(norm2(field, dim=1)), maxval(eps)
    end do

    ! Fortran finalises no variable of a main program.
    call solver%destroy()
    call scenario%destroy()
end program coupled_march
