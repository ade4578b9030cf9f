! The Fortran module with the stage core alone, and a string that comes from C.
program version
  use gsf
  implicit none
  if (gsf_string(gsf_status_name(gsf_no_orbit)) /= 'no_orbit') error stop 'wrong name'
  print '(a)', gsf_string(gsf_version())
end program
