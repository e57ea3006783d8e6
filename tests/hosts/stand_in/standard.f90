! A stand-in for Abaqus/Standard: it calls UMAT at one point of a solid element, as the manual says
! that Abaqus does.
!
! It reads the material's name, then NPROPS, NSTATV and the increments a row, then PROPS, then rows
! of six total strains. For each row it prints six stresses and PNEWDT.
program standard
    implicit none
    double precision, parameter :: identity(3, 3) = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])
    double precision, allocatable :: props(:), statev(:), old_statev(:)
    double precision :: stress(6) = 0, old_stress(6), stran(6) = 0, dstran(6), row(6)
    double precision :: ddsdde(6, 6), ddsddt(6), drplde(6), time(2) = 0, pnewdt
    double precision :: sse = 0, spd = 0, scd = 0, rpl, drpldt, field(1) = 0, coords(3) = 0
    character(80) :: cmname
    integer :: nprops, nstatv, steps, step, status, kinc = 0

    read '(a)', cmname
    read *, nprops, nstatv, steps
    allocate (props(nprops), statev(nstatv), old_statev(nstatv), source=0d0)
    read *, props
    do
        read (*, *, iostat=status) row
        if (status /= 0) exit
        dstran = (row - stran)/steps
        do step = 1, steps
            kinc = kinc + 1
            ! Newton's iterations all start from the same state, and only the last one counts.
            old_stress = stress
            old_statev = statev
            call iterate(0*dstran)
            call iterate(3*dstran)
            call iterate(dstran)
            if (pnewdt < 1) exit
            stran = stran + dstran
            time = time + 1
        end do
        print '(7es25.16e3)', stress, pnewdt
    end do
    deallocate (props, statev, old_statev)

contains

    subroutine iterate(increment)
        double precision, intent(in) :: increment(6)
        stress = old_stress
        statev = old_statev
        pnewdt = 1d36
        call umat(stress, statev, ddsdde, sse, spd, scd, rpl, ddsddt, drplde, drpldt, stran, &
                  increment, time, 1d0, 20d0, 0d0, field, field, cmname, 3, 3, 6, nstatv, props, &
                  nprops, coords, identity, pnewdt, 1d0, identity, identity, 7, 2, 1, 1, &
                  [1, 1, 0, 0], kinc)
    end subroutine

end program
