AC_INIT([libgsf], m4_esyscmd_s([sed -n 's/^#define GSF_VERSION "\(.*\)"/\1/p' include/gsf/core.h]))
AC_CONFIG_SRCDIR([include/gsf/gsf.h])
: ${CFLAGS="-O2 -g"}
AC_PROG_CC

dnl GSF_TRY(variable, what, extra flags, extra libraries, prologue, body)
AC_DEFUN([GSF_TRY], [
    AC_MSG_CHECKING([for $2])
    gsf_cflags=$CFLAGS gsf_libs=$LIBS
    CFLAGS="$CFLAGS $3" LIBS="$LIBS $4"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[$5]], [[$6]])], [$1=yes], [$1=no])
    CFLAGS=$gsf_cflags LIBS=$gsf_libs
    AC_MSG_RESULT([$$1])])

dnl GSF_FLAG(variable, flags, value): sets the variable to the value, or to the flags, if they work.
AC_DEFUN([GSF_FLAG], [
    GSF_TRY([gsf_works], [$2], [-Werror $2], [], [], [])
    AS_IF([test $gsf_works = yes], [$1="m4_default([$3], [$2])"])])

dnl Clang announces only some of these to the source, which refuses them too.
for flag in $CC $CFLAGS $CPPFLAGS $LDFLAGS; do
    AS_CASE([$flag], [-ffast-math|-Ofast|-funsafe-math-optimizations|-fassociative-math|\
-freciprocal-math|-ffinite-math-only|-ffp-model=fast],
            [AC_MSG_ERROR([libgsf gives wrong results under $flag: remove it])])
done

AC_ARG_ENABLE([openmp], [AS_HELP_STRING([--disable-openmp], [run every sum on one thread])])
THREAD_CFLAGS=-pthread
AS_IF([test "$enable_openmp" = no], [THREAD_CFLAGS="-pthread -DGSF_SINGLE_THREAD"])

AC_ARG_ENABLE([quad], [AS_HELP_STRING([--disable-quad], [build double precision alone])])
AC_DEFUN([GSF_TRY_QUADMATH], [
    GSF_TRY([QUAD], [$1], [], [-lquadmath], [#include <$2>],
            [volatile __float128 x = 2; return sqrtq(x) < 1;])
    AS_IF([test $QUAD = yes], [MATH_LIBS="-lquadmath -lm"])])
QUAD=no MATH_LIBS=-lm
AS_IF([test "$enable_quad" != no], [
    GSF_TRY([QUAD], [a long double of 113 bits], [], [], [#include <float.h>],
            [_Static_assert(LDBL_MANT_DIG == 113, "");])
    AS_IF([test $QUAD = no], [GSF_TRY_QUADMATH([__float128 and libquadmath], [quadmath.h])])
    dnl Clang finds GCC's library, but not the header beside it.
    gsf_beside=$(dirname "$($CC -print-file-name=libquadmath.a 2>/dev/null)")/include/quadmath.h
    AS_IF([test $QUAD = no && test -f "$gsf_beside"],
          [GSF_TRY_QUADMATH([the same with the header of GCC], [$gsf_beside])
           AS_IF([test $QUAD = yes], [BORROWED_QUADMATH=$gsf_beside])])
    dnl Clang can hold the format even where its platform does not, and lib/binary128 does the rest.
    AS_IF([test $QUAD = no], [
        GSF_TRY([gsf_own], [a long double that the library alone widens], [-Xclang -mlong-double-128],
                [], [], [_Static_assert(__LDBL_MANT_DIG__ == 113 && sizeof(__int128) == 16, "");])
        AS_IF([test $gsf_own = yes], [QUAD=own])])
    AS_IF([test "$enable_quad:$QUAD" = yes:no], [AC_MSG_ERROR([no quadruple precision found])],
          [test $QUAD = no], [AC_MSG_WARN([this compiler has no binary128 type, so tolerances
near round-off will not be met])])])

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

GSF_FLAG([COMPLEX_CFLAGS], [-fcx-fortran-rules])

dnl What the linker can do. The values are read by make.
GSF_FLAG([EXPORTS], [-shared -Wl,--version-script=$srcdir/build-aux/symbols.map],
         [-Wl,--version-script=build-aux/symbols.map])
GSF_FLAG([AS_NEEDED], [-Wl,--as-needed])
GSF_FLAG([WRAP_HEAP], [-Wl,--wrap=malloc,--wrap=calloc,--wrap=free])
SO=so
GSF_FLAG([SONAME], [-shared -Wl,-soname,libgsf.so.1], [-Wl,-soname,])
AS_IF([test -z "$SONAME"],
      [GSF_FLAG([SONAME], [-shared -Wl,-install_name,/libgsf.dylib], [-Wl,-install_name,\$(libdir)/])
       AS_IF([test -n "$SONAME"], [SO=dylib])])
AS_IF([test $SO = so], [GSF_FLAG([OWN_DIRECTORY], [-Wl,-rpath,/], [-Wl,-rpath,'\$\$ORIGIN'])])

AC_DEFUN([GSF_TRY_ICONV], [GSF_TRY([gsf_iconv], [iconv $ICONV_LIBS], [], [$ICONV_LIBS],
                                   [#include <iconv.h>], [return !iconv_open("", "");])])
GSF_TRY_ICONV
AS_IF([test $gsf_iconv = no], [ICONV_LIBS=-liconv; GSF_TRY_ICONV])
AS_IF([test $gsf_iconv = no], [AC_MSG_ERROR([iconv is needed])])

AC_ARG_VAR([GSL_CFLAGS], [compiler flags for GSL, in place of those of pkg-config])
AC_ARG_VAR([GSL_LIBS], [linker flags for GSL, in place of those of pkg-config])
: ${GSL_CFLAGS=$(pkg-config --cflags gsl 2>/dev/null)}
: ${GSL_LIBS=$(pkg-config --libs gsl 2>/dev/null || echo -lgsl -lgslcblas -lm)}
GSF_TRY([gsf_gsl], [GSL], [$GSL_CFLAGS], [$GSL_LIBS], [#include <gsl/gsl_odeiv2.h>],
        [return !gsl_odeiv2_step_rk8pd;])
AS_IF([test $gsf_gsl = no], [AC_MSG_ERROR([GSL is needed (Debian: libgsl-dev; Homebrew: gsl)])])

AC_ARG_WITH([mpi], [AS_HELP_STRING([--with-mpi], [let gsf-calc sweep run under mpirun; the default
                                                  if CC is an MPI compiler])])
AC_ARG_VAR([MPICC], [the MPI compiler for gsf-calc alone @<:@mpicc@:>@])
AC_DEFUN([GSF_TRY_MPI], [GSF_TRY([MPI], [MPI with $CC], [], [], [#include <mpi.h>],
                                 [return MPI_Init(0, 0);])])
MPI=no CALC_CC='$(CC)'
AS_IF([test "$with_mpi" != no], [GSF_TRY_MPI])
AS_IF([test "$MPI" = no && test "${with_mpi:-no}" != no], [
    gsf_cc=$CC CALC_CC=${MPICC:-mpicc}
    CC=$CALC_CC
    GSF_TRY_MPI
    CC=$gsf_cc
    AS_IF([test $MPI = no], [AC_MSG_ERROR([--with-mpi needs mpicc (Debian: libopenmpi-dev)])])])

m4_foreach_w([name], [QUAD AVX2 AVX512 MPI CALC_CC THREAD_CFLAGS COMPLEX_CFLAGS BORROWED_QUADMATH
    MATH_LIBS ICONV_LIBS EXPORTS AS_NEEDED WRAP_HEAP SO SONAME OWN_DIRECTORY], [AC_SUBST(name)])
AC_CONFIG_FILES([config.mk:build-aux/config.mk.in])
AS_IF([test "$srcdir" != .], [AC_CONFIG_FILES([Makefile:build-aux/elsewhere.mk.in])])
AC_OUTPUT
