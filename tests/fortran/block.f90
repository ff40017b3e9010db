!> Prints J_n of the reference block at step 100, indexing each axis by name.
program block_march
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use motjvie, only: motjvie_scenario, motjvie_solver
    use testing, only: light, make_block
    implicit none(type, external)

    type(motjvie_scenario) :: scenario
    type(motjvie_solver) :: solver
    real(dp) :: current(3, 3, 4, 5)
    integer :: x, y, z

    call make_block(scenario)
    call light(scenario)
    call solver%create(scenario)
    call solver%step(100)
    call solver%get_current(current)
    print "(3es26.17e3)", (((current(:, x, y, z), x=1, 3), y=1, 4), z=1, 5)
end program block_march
