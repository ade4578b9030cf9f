! The Fortran module: handles, arrays, strings, optional arguments and a callback.
module counting
  use gsf
  implicit none
  integer :: last_l = 0
contains
  integer(c_int) function note(progress, user) bind(c)
    type(gsf_progress), intent(in) :: progress
    type(c_ptr), value :: user
    last_l = progress%l
    note = merge(1, 0, c_associated(user))
  end function
end module

program force
  use counting
  implicit none
  type(c_ptr) :: options, orbit, made, loaded, weyl
  type(gsf_error) :: error
  type(gsf_vector) :: a
  type(gsf_complex_estimate) :: series(0:3, -8:8)
  type(gsf_mode) :: modes(2)
  type(gsf_fluxes) :: flux
  type(gsf_estimate) :: edot, lzdot
  character(24) :: path
  logical :: exists

  if (gsf_orbit_create(0d0, 2d0, 0d0, 1d0, orbit, error) /= gsf_no_orbit) error stop 'an orbit'
  if (index(gsf_message(error), 'light ring') == 0) error stop 'no message'

  call require(gsf_options_create(options, error))
  call require(gsf_options_set_tolerance(options, 1d-4, error))
  call require(gsf_options_set_threads(options, 2))
  call require(gsf_options_set_progress(options, c_funloc(note), c_null_ptr))
  call require(gsf_orbit_create(0.9d0, 10d0, 0.1d0, 1d0, orbit, error))
  call require(gsf_force_create(orbit, options, made, error))
  if (last_l < 10) error stop 'no progress'
  call require(gsf_force_save(made, 'force.gsf' // c_null_char, error))
  call require(gsf_force_load('force.gsf' // c_null_char, loaded, error))
  call gsf_force_free(loaded)
  path = 'padded.gsf'
  call require(gsf_force_save(made, path))
  inquire(file='padded.gsf', exist=exists)
  if (.not. exists) error stop 'a padded name'
  if (gsf_scalar_force_load(path, loaded, error) /= gsf_bad_data) error stop 'a scalar force'
  call require(gsf_force_load(transfer('padded.gsf' // c_null_char, [c_null_char]), loaded))
  call gsf_force_free(loaded)
  call require(gsf_force_load(path=path // c_null_char, force=loaded, error=error))
  call require(gsf_force_evaluate(loaded, gsf_force_total, 0d0, 0d0, a, error))
  call require(gsf_force_fourier(loaded, gsf_force_total, 8, 0, series, error))
  if (abs(sum(series(1, :)%re) - a%lower(1)%value) > a%lower(1)%error) error stop 'wrong series'

  call require(gsf_force_losses(loaded, edot, lzdot, error))
  call require(gsf_weyl_create(orbit, c_null_ptr, weyl, error))
  call require(gsf_weyl_flux(weyl, flux, error=error))
  if (abs(flux%edot_inf%value + flux%edot_hor%value - edot%value) > edot%error + flux%edot_inf%error) &
    error stop 'no balance'
  call require(gsf_weyl_modes(weyl, -2, 2_c_size_t, [gsf_mode_index(2, 2, 0, 0), &
                              gsf_mode_index(2, -2, 0, 0)], modes, error))
  if (abs(sum(modes%omega%value)) > 1d-15) error stop 'wrong modes'
  print '(a, es12.5)', 'Fortran: a_r = ', a%lower(1)%value
  call gsf_weyl_free(weyl)
  call gsf_force_free(loaded)
  call gsf_force_free(made)
  call gsf_orbit_free(orbit)
  call gsf_options_free(options)

contains

  subroutine require(status)
    integer(c_int), intent(in) :: status
    if (status /= gsf_ok) error stop gsf_message(error)
  end subroutine

end program
