AC_INIT([libgsf], m4_esyscmd_s([sed -n 's/^#define GSF_VERSION "\(.*\)"/\1/p' include/gsf/core.h]))
AC_CONFIG_SRCDIR([include/gsf/gsf.h])
: ${CFLAGS="-O2 -g"}
AC_PROG_CC

AC_ARG_ENABLE([openmp], [AS_HELP_STRING([--disable-openmp], [run every sum on one thread])])
THREAD_CFLAGS=-pthread
AS_IF([test "$enable_openmp" = no], [THREAD_CFLAGS="-pthread -DGSF_SINGLE_THREAD"])

dnl GSF_TRY(variable, what, extra flags, extra libraries, prologue, body)
AC_DEFUN([GSF_TRY], [
    AC_MSG_CHECKING([for $2])
    gsf_cflags=$CFLAGS gsf_libs=$LIBS
    CFLAGS="$CFLAGS $3" LIBS="$LIBS $4"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[$5]], [[$6]])], [$1=yes], [$1=no])
    CFLAGS=$gsf_cflags LIBS=$gsf_libs
    AC_MSG_RESULT([$$1])])

AC_ARG_ENABLE([quad], [AS_HELP_STRING([--disable-quad], [build double precision alone])])
QUAD=no
AS_IF([test "$enable_quad" != no],
      [GSF_TRY([QUAD], [__float128 and libquadmath], [], [-lquadmath], [#include <quadmath.h>],
               [volatile __float128 x = 2; return sqrtq(x) < 1;])])
AS_IF([test "$enable_quad:$QUAD" = yes:no], [AC_MSG_ERROR([no quadruple precision found])])

AC_ARG_ENABLE([avx2], [AS_HELP_STRING([--disable-avx2],
                                      [leave out the AVX2 kernels that are chosen at run time])])
AVX2=no
AS_IF([test "$enable_avx2" != no],
      [GSF_TRY([AVX2], [AVX2 and FMA kernels], [-mavx2 -mfma], [], [#include <immintrin.h>],
               [return __builtin_cpu_supports("fma");])])

AC_ARG_ENABLE([avx512], [AS_HELP_STRING([--disable-avx512], [the same for AVX-512])])
AVX512=no
AS_IF([test "$enable_avx512" != no && test $AVX2 = yes],
      [GSF_TRY([AVX512], [AVX-512 kernels], [-mavx512f -mavx512dq -mfma], [],
               [#include <immintrin.h>], [return __builtin_cpu_supports("avx512dq");])])

GSF_TRY([gsf_cx], [inline complex products], [-Werror -fcx-fortran-rules], [], [], [])
AS_IF([test $gsf_cx = yes], [COMPLEX_CFLAGS=-fcx-fortran-rules])

AC_ARG_VAR([GSL_CFLAGS], [compiler flags for GSL, in place of those of pkg-config])
AC_ARG_VAR([GSL_LIBS], [linker flags for GSL, in place of those of pkg-config])
: ${GSL_CFLAGS=$(pkg-config --cflags gsl 2>/dev/null)}
: ${GSL_LIBS=$(pkg-config --libs gsl 2>/dev/null || echo -lgsl -lgslcblas -lm)}
GSF_TRY([gsf_gsl], [GSL], [$GSL_CFLAGS], [$GSL_LIBS], [#include <gsl/gsl_odeiv2.h>],
        [return !gsl_odeiv2_step_rk8pd;])
AS_IF([test $gsf_gsl = no], [AC_MSG_ERROR([GSL is needed (Debian: libgsl-dev; Homebrew: gsl)])])

AC_ARG_WITH([mpi], [AS_HELP_STRING([--with-mpi], [let gsf-calc sweep run under mpirun])])
AS_IF([test "${with_mpi:-no}" != no], [
    AS_IF([pkg-config --exists mpi-c], [gsf_mpi=mpi-c], [pkg-config --exists ompi-c],
          [gsf_mpi=ompi-c], [AC_MSG_ERROR([--with-mpi needs Open MPI (Debian: libopenmpi-dev)])])
    MPI_CFLAGS="-DGSF_HAVE_MPI $(pkg-config --cflags $gsf_mpi)"
    MPI_LIBS=$(pkg-config --libs $gsf_mpi)])

AS_IF([test $QUAD = yes], [MATH_LIBS="-lquadmath -lm"], [MATH_LIBS=-lm])
m4_foreach_w([name], [QUAD AVX2 AVX512 THREAD_CFLAGS COMPLEX_CFLAGS MPI_CFLAGS MPI_LIBS MATH_LIBS], [AC_SUBST(name)])

dnl Each stage and the stages it uses. "all" is the module gsf.
AC_CONFIG_FILES([config.mk:build-aux/config.mk.in build/stage.pc.in:gsf.pc.in])
AC_CONFIG_COMMANDS([pkgconfig], [
    mkdir -p build/pkgconfig
    while read stage uses; do
        requires=
        for used in $uses; do requires="$requires gsf-$used"; done
        module=gsf-$stage libs="-L\${libdir} -lgsf-$stage"
        test $stage != inspiral || libs="$libs $gsl_libs"
        if test $stage = all; then
            module=gsf libs=
            echo "STAGES = $uses"
        else
            echo "USES_$stage = $uses"
        fi >>config.mk
        sed "s|%module%|$module|; s|%stage%|$stage|; s|%requires%|$requires|; s|%libs%|$libs|" \
            build/stage.pc.in >build/pkgconfig/$module.pc
    done <<STAGES
core
orbit core
harmonics core
radial harmonics core
weyl radial harmonics orbit core
hertz weyl radial harmonics orbit core
metric hertz weyl radial harmonics orbit core
modesum core
selfforce modesum metric hertz weyl radial harmonics orbit core
scalar modesum weyl radial harmonics orbit core
inspiral selfforce modesum metric hertz weyl radial harmonics orbit core
all inspiral scalar selfforce modesum metric hertz weyl radial harmonics orbit core
STAGES
], [gsl_libs="$GSL_LIBS"])
AC_OUTPUT
