! A stand-in for Abaqus/Explicit: it calls VUMAT for a block of solid points, with reals of
! REAL_KIND, as the manual says that Abaqus does. It reads what standard.f90 reads, and prints the
! same but for a 1 in the place of PNEWDT. Only the block's last point is strained.
program explicit
    implicit none
    integer, parameter :: wp = REAL_KIND, nblock = 3, order(6) = [1, 2, 3, 4, 6, 5]
    real(wp), parameter :: to_tensor(6) = [1., 1., 1., .5, .5, .5]
    real(wp), allocatable :: props(:), state(:, :), new_state(:, :)
    real(wp) :: stress(nblock, 6) = 0, new_stress(nblock, 6), increment(nblock, 6) = 0
    real(wp) :: energy(nblock, 2) = 0, new_energy(nblock, 2), density(nblock) = 7.85e-9
    real(wp) :: identity(nblock, 9) = 0, unused(nblock, 3) = 0, strain(6) = 0, row(6), time = 0
    character(80) :: cmname
    integer :: nprops, nstatev, steps, step, status

    read '(a)', cmname
    read *, nprops, nstatev, steps
    allocate (props(nprops), state(nblock, nstatev), new_state(nblock, nstatev), source=0._wp)
    read *, props
    identity(:, 1:3) = 1

    ! The data check, whose strains are invented and whose stresses are dropped.
    increment(:, 1) = 1
    call advance()
    state = new_state
    increment = 0
    do
        read (*, *, iostat=status) row
        if (status /= 0) exit
        increment(nblock, :) = (row(order) - strain(order))*to_tensor/steps
        strain = row
        do step = 1, steps
            time = time + 1
            call advance()
            stress = new_stress
            state = new_state
            energy = new_energy
        end do
        print '(7es25.16e3)', stress(nblock, order), 1.
    end do
    deallocate (props, state, new_state)

contains

    subroutine advance()
        call vumat(nblock, 3, 3, nstatev, 0, nprops, [0, 1, 1, 1, 0], time, time, [1._wp], cmname, &
                   unused, unused, props, density, increment, unused, unused, identity, identity, &
                   unused, stress, state, energy(:, 1), energy(:, 2), unused, identity, identity, &
                   unused, new_stress, new_state, new_energy(:, 1), new_energy(:, 2))
    end subroutine

end program
