! Rates an exported design at three flows. Usage: rate_fortran MODEL
program rate
  use hxopt
  implicit none
  character(len=1024) :: path
  type(c_ptr) :: model, evaluator
  type(hxopt_error) :: error
  real(c_double) :: flows(3) = [0.0_c_double, 0.8_c_double, 1.66_c_double], results(2, 3)
  integer :: i

  call get_command_argument(1, path)
  call check(hxopt_load(trim(path)//c_null_char, model, error))
  call check(hxopt_prepare(model, "hot.mass_flow"//c_null_char, &
                           "duty, hot_pressure_drop"//c_null_char, evaluator, error))
  call hxopt_free_model(model)

  do i = 1, 3
    if (hxopt_evaluate(evaluator, 1_c_int64_t, flows(i), results(:, i)) /= hxopt_ok) then
      call check(hxopt_check(evaluator, flows(i), error))
    end if
    print "(3es25.16e3)", flows(i), results(:, i)
  end do
  call hxopt_free_evaluator(evaluator)

contains

  subroutine check(status)
    integer(c_int32_t), intent(in) :: status
    if (status /= hxopt_ok) then
      print "(a)", hxopt_text(error%message)
      stop 1
    end if
  end subroutine
end program
