! The library from Fortran, through iso_c_binding.
program redshift
  use, intrinsic :: iso_c_binding
  implicit none

  integer(c_int), parameter :: gsf_ok = 0, gsf_redshift_delta_u = 0

  type, bind(c) :: gsf_estimate
    real(c_double) :: value, error
  end type

  interface
    integer(c_int) function gsf_orbit_create(a, p, e, x, orbit, message) bind(c)
      import
      real(c_double), value :: a, p, e, x
      type(c_ptr), intent(out) :: orbit
      character(kind=c_char), intent(inout) :: message(256)
    end function
    integer(c_int) function gsf_redshift_create(orbit, options, result, message) bind(c)
      import
      type(c_ptr), value :: orbit, options
      type(c_ptr), intent(out) :: result
      character(kind=c_char), intent(inout) :: message(256)
    end function
    integer(c_int) function gsf_redshift_get(result, quantity, estimate, message) bind(c)
      import
      type(c_ptr), value :: result
      integer(c_int), value :: quantity
      type(gsf_estimate), intent(out) :: estimate
      character(kind=c_char), intent(inout) :: message(256)
    end function
    subroutine gsf_orbit_free(orbit) bind(c)
      import
      type(c_ptr), value :: orbit
    end subroutine
    subroutine gsf_redshift_free(result) bind(c)
      import
      type(c_ptr), value :: result
    end subroutine
  end interface

  type(c_ptr) :: orbit, result
  type(gsf_estimate) :: delta_u
  character(kind=c_char) :: message(256)

  call require(gsf_orbit_create(0.9d0, 6d0, 0d0, 1d0, orbit, message))
  call require(gsf_redshift_create(orbit, c_null_ptr, result, message))
  call require(gsf_redshift_get(result, gsf_redshift_delta_u, delta_u, message))
  call gsf_redshift_free(result)
  call gsf_orbit_free(orbit)
  print '(a, f13.10)', 'Fortran: Delta U = ', delta_u%value
  if (abs(delta_u%value + 0.2032550190336143d0) > delta_u%error) error stop 'wrong value'

contains

  subroutine require(status)
    integer(c_int), intent(in) :: status
    if (status == gsf_ok) return
    print *, message(:findloc(message, c_null_char, dim=1) - 1)
    error stop
  end subroutine

end program
