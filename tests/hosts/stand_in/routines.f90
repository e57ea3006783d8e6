! Stand-ins for the routines by which a user subroutine stops an Abaqus job. The message routines
! only print, so a job ends only if the exit routine is called too.

subroutine stdb_abqerr(severity, text, integers, reals, words)
    implicit none
    integer, intent(in) :: severity, integers(*)
    character(*), intent(in) :: text, words(*)
    double precision, intent(in) :: reals(*)
    print '(a, i0, 3a)', 'STDB_ABQERR ', severity, ' [', text, ']'
end subroutine

subroutine xit
    print '(a)', 'XIT'
    stop 1
end subroutine

subroutine xplb_abqerr(severity, text, integers, reals, words)
    implicit none
    integer, intent(in) :: severity, integers(*)
    character(*), intent(in) :: text, words(*)
    real, intent(in) :: reals(*)
    print '(a, i0, 3a)', 'XPLB_ABQERR ', severity, ' [', text, ']'
end subroutine

subroutine xplb_exit
    print '(a)', 'XPLB_EXIT'
    stop 1
end subroutine
