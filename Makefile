# make [all]     the libraries, gsf-calc and the examples, in build/
# make demo      prints the self-force and redshift of an orbit
# make check     runs the tests
# make install   honours prefix and DESTDIR, as does make uninstall
# make deps      installs missing Debian packages; may precede any other goal
# Also: audit, validate REFERENCE=dir, bench [PART=name] [RELEASE=old/gsf-calc], bench-waves, tidy,
# docs, dist, wheel, abi-check, abi-baseline, clean, distclean.
# The first build configures with the defaults. For others: autoconf && ./configure --help

.DEFAULT_GOAL = all
.SUFFIXES:
.DELETE_ON_ERROR:
.SECONDEXPANSION:
# OUT is the directory in which configure ran, if that is not this one.
BUILD = $(OUT)build
CONFIG = $(OUT)config.mk
CORES = $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

ifneq ($(filter deps,$(MAKECMDGOALS)),)
# The packages must be there before make reads the configuration, so the other goals start anew.
.PHONY: $(MAKECMDGOALS)
deps:
	@build-aux/install-packages gcc libc6-dev libgsl-dev check pkg-config autoconf
	$(if $(filter-out deps,$(MAKECMDGOALS)),@$(MAKE) --no-print-directory \
	    $(if $(filter -j%,$(MAKEFLAGS)),,-j$(CORES)) $(filter-out deps,$(MAKECMDGOALS)))
$(filter-out deps,$(MAKECMDGOALS)): deps
	@:
else

ifneq ($(filter-out clean distclean,$(or $(MAKECMDGOALS),all)),)
include $(CONFIG)
endif

configure: configure.ac include/gsf/core.h
	autoconf --force
$(CONFIG): configure build-aux/config.mk.in
	cd $(@D) && if test -x config.status; then ./config.status --recheck && ./config.status; \
	    else ./configure; fi

#### The stages, each before those that it uses

STAGES = inspiral scalar selfforce modesum metric hertz weyl radial harmonics orbit core
USES_orbit = core
USES_harmonics = core
USES_modesum = core
USES_radial = harmonics core
USES_weyl = radial harmonics orbit core
USES_hertz = weyl $(USES_weyl)
USES_metric = hertz $(USES_hertz)
USES_selfforce = modesum metric $(USES_metric)
USES_scalar = modesum weyl $(USES_weyl)
USES_inspiral = selfforce $(USES_selfforce)

#### Flags

SOVERSION = 1
WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wno-psabi
# QUAD is yes or no; or own, where the library escalates but its users have no type for gsf/quad.h.
DEFINES = $(foreach feature,QUAD AVX2 AVX512,$(if $(filter yes,$($(feature))),-DGSF_HAVE_$(feature)))
OWN_QUAD_FLAGS = $(if $(filter own,$(QUAD)),-Xclang -mlong-double-128 -DGSF_HAVE_QUAD -DGSF_OWN_BINARY128)
CLIENT_FLAGS = -std=c11 $(WARNINGS) $(DEFINES) -Iinclude -I$(BUILD)/include \
    $(if $(BORROWED_QUADMATH),-isystem $(dir $(BORROWED_HEADER))) $(CPPFLAGS) $(CFLAGS)
# Double-double arithmetic relies on every product being rounded where the source says.
LIB_FLAGS = $(CLIENT_FLAGS) -Ilib -fPIC -fvisibility=hidden -ffp-contract=off -fno-math-errno \
    $(COMPLEX_CFLAGS) $(THREAD_CFLAGS) $(GSL_CFLAGS) $(OWN_QUAD_FLAGS) $(LIB_CFLAGS)
QUAD_FLAGS = -include $(BUILD)/quad_names.h
INSTRUCTION_SETS = $(if $(filter yes,$(AVX2)),avx2) $(if $(filter yes,$(AVX512)),avx512)
# In vectorizing a complex product, GCC 12 fuses it in spite of -ffp-contract=off.
FMA_FLAGS = -mfma -fno-tree-slp-vectorize
FLAGS_avx2 = -DGSF_BUILDING_AVX2 -mavx2 $(FMA_FLAGS)
FLAGS_avx512 = -DGSF_BUILDING_AVX512 -mavx512f -mavx512dq $(FMA_FLAGS)
SYSTEM_LIBS = $(AS_NEEDED) $(GSL_LIBS) -pthread $(MATH_LIBS)

quiet = $(if $(V),,@printf '  %-4s %s\n' $1 $@;)
compile = $(call quiet,CC) mkdir -p $(@D) && $(compiler) $1 -MMD -MP -c $< -o $@
link = $(call quiet,LD) mkdir -p $(@D) && $(compiler) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o %.a,$^) $1

#### Both precisions from one source

SHARED_HEADERS = include/gsf/core.h lib/core/support.h \
    $(patsubst %,lib/core/%.h,archive cores crew fortran host kernels) \
    lib/numerics/band.h $(wildcard lib/binary128/*.h)
SHARED_SOURCES = $(wildcard lib/core/*.c lib/binary128/*.c lib/inspiral/*.c lib/waveform/*.c \
    lib/*/fortran.c) lib/numerics/band.c \
    $(patsubst %,tools/commands/%.c,evolution inspiral model rates waveform)
API_HEADERS = $(patsubst %,include/gsf/%.h,types orbit harmonics radial weyl hertz metric modesum selfforce scalar)
INTERNAL_HEADERS = $(filter-out $(SHARED_HEADERS) lib/core/real.h lib/inspiral/% lib/waveform/%, \
    $(wildcard lib/*/*.h))
QUAD_HEADER = $(if $(filter yes,$(QUAD)),$(BUILD)/include/gsf/quad.h)
derive = $(call quiet,GEN) mkdir -p $(@D) && awk -v output=$1 -f $< shared=1 $(SHARED_HEADERS) shared=0 $2

$(BUILD)/include/gsf/quad.h: build-aux/quad.awk $(SHARED_HEADERS) $(API_HEADERS)
	$(call derive,header,$(API_HEADERS)) >$@
# Rewritten only if it changes, since every quad object depends on it.
$(BUILD)/quad_names.h: $(BUILD)/quad_names.new
	@cmp -s $< $@ || cp $< $@
$(BUILD)/quad_names.new: build-aux/quad.awk $(SHARED_HEADERS) $(API_HEADERS) $(INTERNAL_HEADERS)
	$(call derive,names,$(API_HEADERS) $(INTERNAL_HEADERS)) >$@

# The one header of GCC's that clang lacks. Its neighbours there would not suit clang.
BORROWED_HEADER = $(BUILD)/include/borrowed/quadmath.h
$(BORROWED_HEADER):
	@mkdir -p $(@D) && echo '#include "$(or $(BORROWED_QUADMATH),$(shell \
	    $(CC) -print-file-name=include/quadmath.h))"' >$@
SETUP = $(CONFIG) $(if $(BORROWED_QUADMATH),$(BORROWED_HEADER))

# The objects of a list of sources: name.o, name.quad.o, and for kernels also name[.quad].SET.o.
precisions = $1 $(addsuffix .quad,$(filter $(IN_QUAD_$(QUAD)),$(filter-out $(basename $(SHARED_SOURCES)),$1)))
IN_QUAD_yes = %
IN_QUAD_own = lib/%
machines = $1 $(foreach set,$(INSTRUCTION_SETS),$(addsuffix .$(set),$(filter %_lanes %_lanes.quad,$1)))
objects = $(patsubst %,$(BUILD)/obj/%.o,$(call machines,$(call precisions,$(basename $1))))
# A library holds the directory of its name, and these beside it.
ALSO_IN_core = numerics
ALSO_IN_orbit = kerr
ALSO_IN_weyl = summation arc
ALSO_IN_selfforce = body
ALSO_IN_scalar = body
ALSO_IN_inspiral = waveform
stage_objects = $(call objects,$(wildcard $(patsubst %,lib/%/*.c,$1 $(ALSO_IN_$1))))
# Each shared library has its own hidden copy of these. Of the archives, only that of core has.
OWN_QUAD_OBJECTS = $(if $(OWN_QUAD_FLAGS),$(call objects,$(wildcard lib/binary128/*.c)))

$(BUILD)/obj/lib/%.o: lib/%.c $(SETUP)
	$(call compile,$(LIB_FLAGS))
$(BUILD)/obj/lib/%.quad.o: lib/%.c $(SETUP) $(BUILD)/quad_names.h
	$(call compile,$(LIB_FLAGS) $(QUAD_FLAGS))
# For the baseline kernels alone.
$(BUILD)/obj/lib/%_lanes.o $(BUILD)/obj/lib/%_lanes.quad.o: private LIB_FLAGS += $(BASELINE_FLAGS)
define kernel_rules
$$(BUILD)/obj/lib/%.$1.o: lib/%.c $(SETUP)
	$$(call compile,$$(LIB_FLAGS) $$(FLAGS_$1))
$$(BUILD)/obj/lib/%.quad.$1.o: lib/%.c $(SETUP) $$(BUILD)/quad_names.h
	$$(call compile,$$(LIB_FLAGS) $$(QUAD_FLAGS) $$(FLAGS_$1))
endef
$(foreach set,$(INSTRUCTION_SETS),$(eval $(call kernel_rules,$(set))))

#### The libraries

ARCHIVES = $(STAGES:%=$(BUILD)/lib/libgsf-%.a)
LIBRARIES = $(STAGES:%=$(BUILD)/lib/libgsf-%.$(SO))
.SECONDARY:

$(BUILD)/lib/libgsf-core.a: $(OWN_QUAD_OBJECTS)
$(BUILD)/lib/libgsf-%.a: $$(call stage_objects,$$*)
	$(call quiet,AR) mkdir -p $(@D) && rm -f $@ && $(AR) rcs $@ $^
$(BUILD)/lib/libgsf-%.$(SO): $$(call stage_objects,$$*) $(OWN_QUAD_OBJECTS) \
    $$(foreach used,$$(USES_$$*),$(BUILD)/lib/libgsf-$$(used).$(SO))
	$(call quiet,LD) mkdir -p $(@D) && $(CC) $(CFLAGS) $(LDFLAGS) -shared -o $@.$(VERSION) \
	    $(EXPORTS) $(if $(SONAME),$(SONAME)$(@F).$(SOVERSION)) $(OWN_DIRECTORY) $(AS_NEEDED) \
	    $(filter %.o,$^) -L$(@D) $(USES_$*:%=-lgsf-%) $(if $(filter inspiral,$*),$(GSL_LIBS)) \
	    -pthread $(MATH_LIBS) && \
	    ln -sf $(@F).$(VERSION) $@.$(SOVERSION) && ln -sf $(@F).$(SOVERSION) $@

# Every stage in one file, for the Python package.
$(BUILD)/lib/libgsf-bundle.so: $(foreach stage,$(STAGES),$(call stage_objects,$(stage))) \
    $(OWN_QUAD_OBJECTS)
	$(call link,-shared $(EXPORTS) $(SYSTEM_LIBS))

FORTRAN_MODULE = $(BUILD)/include/gsf/gsf.f90
$(FORTRAN_MODULE): build-aux/fortran.awk include/gsf/core.h $(API_HEADERS) include/gsf/model.h \
    include/gsf/inspiral.h
	$(call quiet,GEN) mkdir -p $(@D) && awk -f $^ >$@

libraries: $(ARCHIVES) $(LIBRARIES) $(QUAD_HEADER) $(FORTRAN_MODULE)

#### Programs, which see the public headers alone and link the archives

CALC_SOURCES = $(wildcard tools/*.c tools/*/*.c)
CALC_OBJECTS = $(CALC_SOURCES:%.c=$(BUILD)/obj/%.o) $(call objects,$(wildcard tools/commands/*.c))
QUAD_TESTS = tests/test_quad.c tests/test_binary128.c lib/binary128/functions.c
without_quad = $(if $(filter yes,$(QUAD)),$1,$(filter-out examples/quad_% $(QUAD_TESTS),$1))
EXAMPLES = $(patsubst %.c,$(BUILD)/%,$(call without_quad,$(wildcard examples/*.c)))

MPI_DEFINE = $(if $(filter yes,$(MPI)),-DGSF_HAVE_MPI)
# Only this file speaks to MPI.
compiler = $(if $(filter %/cluster.o %/gsf-calc,$@),$(CALC_CC),$(CC))

$(BUILD)/obj/tools/%.o: tools/%.c $(SETUP)
	$(call compile,$(CLIENT_FLAGS) -Itools $(MPI_DEFINE))
$(BUILD)/obj/tools/%.quad.o: tools/%.c $(SETUP) $(BUILD)/quad_names.h
	$(call compile,$(CLIENT_FLAGS) -Itools $(QUAD_FLAGS))
$(BUILD)/gsf-calc: $(CALC_OBJECTS) $(ARCHIVES)
	$(call link,$(SYSTEM_LIBS) $(ICONV_LIBS))

$(BUILD)/obj/examples/%.o: examples/%.c $(SETUP) $(QUAD_HEADER)
	$(call compile,$(CLIENT_FLAGS))
$(BUILD)/examples/%: $(BUILD)/obj/examples/%.o $(ARCHIVES)
	$(call link,$(SYSTEM_LIBS))

all: libraries $(BUILD)/gsf-calc $(EXAMPLES)

demo: $(BUILD)/gsf-calc
	$< force --a 0.9 --p 6
	$< redshift --a 0.9 --p 6

#### Tests and benchmarks

CHECK_CFLAGS = $(shell pkg-config --cflags check)
CHECK_LIBS = $(shell pkg-config --libs check)
TEST_FLAGS = $(CLIENT_FLAGS) -Itests -Itools -Ilib $(GSL_CFLAGS) $(CHECK_CFLAGS) $(THREAD_CFLAGS) \
    $(if $(WRAP_HEAP),-DGSF_WRAPS_HEAP) -DGSF_ESCALATES=$(if $(filter no,$(QUAD)),0,1) \
    -DBUILD_DIRECTORY='"$(abspath $(BUILD))"' -DSOURCE_DIRECTORY='"$(CURDIR)"'
TEST_LIBS = $(CHECK_LIBS) $(SYSTEM_LIBS) $(ICONV_LIBS)
test_objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(call without_quad,$(wildcard $1)))
TABLE_READER = tools/text.c $(patsubst %,tools/sweep/%.c,cells decode doubts header lists \
    names suspects table)
# These share internal types with the library.
INSIDERS = tests/overlap.c $(patsubst %,tests/test_%.c,arcs engine scan source)
SUITES = $(filter-out $(if $(WRAP_HEAP),,tests/test_allocation.c),$(wildcard tests/*.c))

$(BUILD)/obj/tests/%.o: tests/%.c $(SETUP) $(QUAD_HEADER)
	$(call compile,$(TEST_FLAGS) $(if $(filter $(INSIDERS),$<),$(OWN_QUAD_FLAGS) $(LIB_CFLAGS)))
$(BUILD)/tests/bench: $(call test_objects,tests/bench/*.c) $(ARCHIVES)
	$(call link,$(TEST_LIBS))
$(BUILD)/tests/audit: $(call test_objects,tests/audit/*.c tests/overlap.c) $(ARCHIVES)
	$(call link,$(TEST_LIBS))

$(BUILD)/tests/check: $(call test_objects,$(SUITES) tests/bench/baseline.c $(TABLE_READER) \
    tools/decimal.c lib/binary128/functions.c) $(ARCHIVES)
	$(call link,$(WRAP_HEAP) $(TEST_LIBS))

check: check-suites
	MAKE='$(MAKE)' CC='$(CC)' tests/install.sh
check-suites: all $(BUILD)/tests/check
	@$(MAKE) --no-print-directory run-suites
# The suites run side by side. CK_RUN_SUITE may name several, and RUN an emulator.
run-suites:
	@$(if $(CK_RUN_SUITE),echo $(CK_RUN_SUITE),$(RUN) $(BUILD)/tests/check --list) | tr ' ' '\n' | \
	    xargs -P $(CORES) -I {} sh -c 'said=$$(CK_RUN_SUITE={} $(RUN) $(BUILD)/tests/check 2>&1); \
	                                   status=$$?; echo "{}: $${said#*{}?}"; test $$status = 0'
bench: $(BUILD)/tests/bench $(BUILD)/gsf-calc
	$< $(PART)
	python3 tests/bench/jobs.py $(BUILD) $(or $(PART),all) $(RELEASE)
bench-waves: $(BUILD)/gsf-calc
	$(PYTHON) tests/bench/waves.py $< $(RELEASE)
audit: $(BUILD)/tests/audit
	$< $(AUDIT_FLAGS)
validate: all
	$(if $(REFERENCE),,$(error name the directory of tables: make validate REFERENCE=dir))
	python3 tests/validate.py $(BUILD) $(REFERENCE) $(or $(ROWS),0) '$(TABLES)'

# Kernels are checked as their quad, AVX2 build, which reaches the other half of numerics/lanes.h.
TIDY_SOURCES = $(wildcard lib/*/*.c tools/*.c tools/*/*.c examples/*.c tests/*.c tests/*/*.c)
tidy: $(TIDY_SOURCES:%=$(BUILD)/tidy/%.ok)
$(BUILD)/tidy/%.ok: % .clang-tidy $(QUAD_HEADER) $(BUILD)/quad_names.h $(wildcard */*.h */*/*.h) \
    | $(BORROWED_HEADER)
	$(call quiet,TIDY) mkdir -p $(@D) && clang-tidy --quiet $< -- $(TEST_FLAGS) \
	    $(MPI_DEFINE) $(if $(MPI_DEFINE),$(shell pkg-config --cflags mpi-c)) $(if $(filter %_lanes.c,$<),$(QUAD_FLAGS) $(FLAGS_avx2)) \
	    $(if $(filter %/runtime.c,$<),-mlong-double-128) \
	    -isystem $(dir $(BORROWED_HEADER)) >$@ 2>&1 || { cat $@; false; }

#### The ABI, of the x86-64 build with quadruple precision

ABI_FLAGS = --headers-dir include --headers-dir $(BUILD)/include --drop-private-types \
    --suppressions build-aux/private.abignore --no-corpus-path --no-comp-dir-path --no-show-locs \
    --type-id-style hash --no-elf-needed --exported-interfaces-only
$(BUILD)/abi/%.abi: $(BUILD)/lib/libgsf-%.$(SO) $(QUAD_HEADER)
	$(call quiet,ABI) mkdir -p $(@D) && abidw $(ABI_FLAGS) --out-file $@ $<
abi-check: $(STAGES:%=$(BUILD)/abi/%.abi)
	for stage in $(STAGES); do \
	    abidiff --no-added-syms abi/$$stage.abi $(BUILD)/abi/$$stage.abi || exit; done
abi-baseline: $(STAGES:%=$(BUILD)/abi/%.abi)
	cp $^ abi

#### Installation and packages

HEADERS = $(wildcard include/gsf/*.h) $(QUAD_HEADER) $(FORTRAN_MODULE)
MODULES = gsf $(STAGES:%=gsf-%)
CMAKE_FILES = gsf-config.cmake gsf-config-version.cmake
fill_in = sed $(foreach name,prefix exec_prefix libdir includedir VERSION SO STAGES MATH_LIBS \
    PUBLIC_MATH BORROWED,-e 's|%$(name)%|$($(name))|')
# A program gets the mathematical libraries from `pkg-config --libs`, but glibc's libm.a cannot go
# into one that is otherwise dynamic, as it would under -Bstatic. So where the linker is like GNU's,
# -lgsf_math is a script that names them, and under -Bstatic an empty archive.
MATH_STAND_INS = $(if $(EXPORTS),$(BUILD)/lib/libgsf_math.so $(BUILD)/lib/libgsf_math.a)
PUBLIC_MATH = $(if $(MATH_STAND_INS),-lgsf_math,$(MATH_LIBS))
$(BUILD)/lib/libgsf_math.so: $(CONFIG)
	@mkdir -p $(@D) && printf '/* GNU ld script */\nINPUT(%s)\n' '$(MATH_LIBS)' >$@
$(BUILD)/lib/libgsf_math.a:
	@mkdir -p $(@D) && echo '!<arch>' >$@
BORROWED = $(if $(BORROWED_QUADMATH), -I$${includedir}/gsf/borrowed)
stages_of = $(if $(filter gsf,$1),$(STAGES),$(1:gsf-%=%) $(USES_$(1:gsf-%=%)))
# A module lists every library once, in order: chains of Requires would repeat them.
write_module = $(fill_in) -e 's|%module%|$1|; s|%libs%|$(addprefix -lgsf-,$(call stages_of,$1))|' \
    -e 's|%private%|$(if $(filter inspiral,$(call stages_of,$1)),$(GSL_LIBS))|' \
    -e '/dir=/s|=$(prefix)/|=$${prefix}/|' build-aux/gsf.pc.in >'$(DESTDIR)$(libdir)/pkgconfig/$1.pc'
installed = $(foreach file,$(notdir $2),'$(DESTDIR)$1/$(file)')

install: libraries $(BUILD)/gsf-calc $(MATH_STAND_INS)
	install -d '$(DESTDIR)$(bindir)' '$(DESTDIR)$(includedir)/gsf' '$(DESTDIR)$(libdir)/pkgconfig' \
	    '$(DESTDIR)$(libdir)/cmake/gsf' '$(DESTDIR)$(mandir)/man1'
	install $(BUILD)/gsf-calc '$(DESTDIR)$(bindir)'
	install -m 644 $(HEADERS) '$(DESTDIR)$(includedir)/gsf'
	$(if $(BORROWED_QUADMATH),cp -R $(BUILD)/include/borrowed '$(DESTDIR)$(includedir)/gsf')
	install -m 644 $(ARCHIVES) $(MATH_STAND_INS) $(LIBRARIES:=.$(VERSION)) '$(DESTDIR)$(libdir)'
	cp -RP $(LIBRARIES) $(LIBRARIES:=.$(SOVERSION)) '$(DESTDIR)$(libdir)'
	install -m 644 docs/gsf-calc.1 '$(DESTDIR)$(mandir)/man1'
	@$(foreach module,$(MODULES),$(call write_module,$(module)) &&) :
	@for file in $(CMAKE_FILES); do \
	    $(fill_in) build-aux/$$file.in >'$(DESTDIR)$(libdir)'/cmake/gsf/$$file || exit; done
	@printf '_gsf_add_stage(%s)\n' $(foreach stage,$(STAGES),'$(call stages_of,gsf-$(stage))') \
	    >>'$(DESTDIR)$(libdir)/cmake/gsf/gsf-config.cmake'

uninstall:
	rm -f $(call installed,$(bindir),gsf-calc) $(call installed,$(mandir)/man1,gsf-calc.1) \
	    $(call installed,$(includedir)/gsf,$(HEADERS)) \
	    $(call installed,$(libdir)/pkgconfig,$(MODULES:=.pc)) \
	    $(call installed,$(libdir)/cmake/gsf,$(CMAKE_FILES)) \
	    $(call installed,$(libdir),$(ARCHIVES) $(LIBRARIES) $(LIBRARIES:=.$(SOVERSION)) \
	                               $(LIBRARIES:=.$(VERSION)) $(MATH_STAND_INS))
	rm -rf '$(DESTDIR)$(includedir)/gsf/borrowed'
	-rmdir '$(DESTDIR)$(includedir)/gsf' '$(DESTDIR)$(libdir)/cmake/gsf'

docs:
	mkdir -p build && doxygen build-aux/Doxyfile
# From the last commit, with a configure script added.
dist: configure
	mkdir -p $(BUILD)
	git archive --prefix=libgsf-$(VERSION)/ --add-file=configure -o $(BUILD)/libgsf-$(VERSION).tar.gz HEAD

# A wheel that holds every library that it needs, from that tarball.
PYTHON = python3
wheel: dist
	rm -rf $(BUILD)/wheel && $(PYTHON) -m venv $(BUILD)/wheel/tools
	cd $(BUILD)/wheel && . tools/bin/activate && pip install --quiet auditwheel patchelf && \
	    pip wheel --quiet --no-deps --no-cache-dir --wheel-dir plain ../libgsf-$(VERSION).tar.gz && \
	    auditwheel repair --wheel-dir . plain/*.whl

clean:
	rm -rf $(BUILD)
distclean: clean
	rm -rf $(addprefix $(OUT),config.log config.mk config.status autom4te.cache $(if $(OUT),Makefile))

.PHONY: all libraries demo check check-suites run-suites bench bench-waves audit validate tidy abi-check abi-baseline install \
    uninstall docs dist wheel clean distclean
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)
endif
