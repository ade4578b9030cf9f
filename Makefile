# make [all]     the libraries, gsf-calc and the examples, in build/
# make demo      prints the self-force and redshift of an orbit
# make check     runs the tests
# make install   honours prefix and DESTDIR
# make deps      installs missing Debian packages; may precede any other goal
# Also: audit, validate REFERENCE=dir, bench [PART=name] [RELEASE=old/gsf-calc], tidy, docs, dist,
# abi-check, abi-baseline, clean, distclean.
# The first build configures with the defaults. For others: autoconf && ./configure --help

.DEFAULT_GOAL = all
.SUFFIXES:
.DELETE_ON_ERROR:
.SECONDEXPANSION:
BUILD = build

ifneq ($(filter deps,$(MAKECMDGOALS)),)
# The packages must be there before make reads the configuration, so the other goals start anew.
.PHONY: $(MAKECMDGOALS)
deps:
	@build-aux/install-packages gcc libc6-dev libgsl-dev check pkg-config autoconf
	$(if $(filter-out deps,$(MAKECMDGOALS)),@$(MAKE) --no-print-directory \
	    $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc)) $(filter-out deps,$(MAKECMDGOALS)))
$(filter-out deps,$(MAKECMDGOALS)): deps
	@:
else

ifneq ($(filter-out clean distclean,$(or $(MAKECMDGOALS),all)),)
include config.mk
endif

configure: configure.ac include/gsf/core.h
	autoconf --force
config.mk: configure gsf.pc.in build-aux/config.mk.in $(if $(wildcard build/pkgconfig),,unconfigured)
	if test -x config.status; then ./config.status --recheck && ./config.status; else ./configure; fi
.PHONY: unconfigured

#### Flags

SOVERSION = 1
WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wno-psabi
DEFINES = $(foreach feature,QUAD AVX2 AVX512,$(if $(filter yes,$($(feature))),-DGSF_HAVE_$(feature)))
CLIENT_FLAGS = -std=c11 $(WARNINGS) $(DEFINES) -Iinclude -I$(BUILD)/include $(CPPFLAGS) $(CFLAGS)
# Double-double arithmetic relies on every product being rounded where the source says.
LIB_FLAGS = $(CLIENT_FLAGS) -Ilib -fPIC -fvisibility=hidden -ffp-contract=off -fno-math-errno \
    $(COMPLEX_CFLAGS) $(THREAD_CFLAGS) $(GSL_CFLAGS)
QUAD_FLAGS = -include $(BUILD)/quad_names.h
INSTRUCTION_SETS = $(if $(filter yes,$(AVX2)),avx2) $(if $(filter yes,$(AVX512)),avx512)
FLAGS_avx2 = -DGSF_BUILDING_AVX2 -mavx2 -mfma
FLAGS_avx512 = -DGSF_BUILDING_AVX512 -mavx512f -mavx512dq -mfma
SYSTEM_LIBS = $(GSL_LIBS) -pthread $(MATH_LIBS)

quiet = $(if $(V),,@printf '  %-4s %s\n' $1 $@;)
compile = $(call quiet,CC) mkdir -p $(@D) && $(CC) $1 -MMD -MP -c $< -o $@
link = $(call quiet,LD) mkdir -p $(@D) && $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o %.a,$^) $1

#### Both precisions from one source

SHARED_HEADERS = include/gsf/core.h lib/core/support.h $(patsubst %,lib/core/%.h,archive crew host) lib/numerics/band.h
SHARED_SOURCES = $(wildcard lib/core/*.c lib/inspiral/*.c) tools/commands_inspiral.c lib/numerics/band.c
API_HEADERS = $(patsubst %,include/gsf/%.h,types orbit harmonics radial weyl hertz metric modesum selfforce scalar)
INTERNAL_HEADERS = $(filter-out $(SHARED_HEADERS) lib/core/real.h lib/inspiral/%,$(wildcard lib/*/*.h))
QUAD_HEADER = $(if $(filter yes,$(QUAD)),$(BUILD)/include/gsf/quad.h)
derive = $(call quiet,GEN) mkdir -p $(@D) && awk -v output=$1 -f $< shared=1 $(SHARED_HEADERS) shared=0 $2

$(BUILD)/include/gsf/quad.h: build-aux/quad.awk $(SHARED_HEADERS) $(API_HEADERS)
	$(call derive,header,$(API_HEADERS)) >$@
# Rewritten only if it changes, since every quad object depends on it.
$(BUILD)/quad_names.h: $(BUILD)/quad_names.new
	@cmp -s $< $@ || cp $< $@
$(BUILD)/quad_names.new: build-aux/quad.awk $(SHARED_HEADERS) $(API_HEADERS) $(INTERNAL_HEADERS)
	$(call derive,names,$(API_HEADERS) $(INTERNAL_HEADERS)) >$@

# The objects of a list of sources: name.o, name.quad.o, and for kernels also name[.quad].SET.o.
precisions = $1 $(if $(filter yes,$(QUAD)),$(addsuffix .quad,$(filter-out $(basename $(SHARED_SOURCES)),$1)))
machines = $1 $(foreach set,$(INSTRUCTION_SETS),$(addsuffix .$(set),$(filter %_lanes %_lanes.quad,$1)))
objects = $(patsubst %,$(BUILD)/obj/%.o,$(call machines,$(call precisions,$(basename $1))))
# A library holds the directory of its name, and these beside it.
ALSO_IN_core = numerics
ALSO_IN_orbit = kerr
ALSO_IN_weyl = summation
ALSO_IN_selfforce = body
ALSO_IN_scalar = body
stage_objects = $(call objects,$(wildcard $(patsubst %,lib/%/*.c,$1 $(ALSO_IN_$1))))

$(BUILD)/obj/lib/%.o: lib/%.c config.mk
	$(call compile,$(LIB_FLAGS))
$(BUILD)/obj/lib/%.quad.o: lib/%.c config.mk $(BUILD)/quad_names.h
	$(call compile,$(LIB_FLAGS) $(QUAD_FLAGS))
define kernel_rules
$$(BUILD)/obj/lib/%.$1.o: lib/%.c config.mk
	$$(call compile,$$(LIB_FLAGS) $$(FLAGS_$1))
$$(BUILD)/obj/lib/%.quad.$1.o: lib/%.c config.mk $$(BUILD)/quad_names.h
	$$(call compile,$$(LIB_FLAGS) $$(QUAD_FLAGS) $$(FLAGS_$1))
endef
$(foreach set,$(INSTRUCTION_SETS),$(eval $(call kernel_rules,$(set))))

#### The libraries

ARCHIVES = $(STAGES:%=$(BUILD)/lib/libgsf-%.a)
LIBRARIES = $(STAGES:%=$(BUILD)/lib/libgsf-%.so)
EXPORTS = -Wl,--version-script=build-aux/symbols.map
.SECONDARY:

$(BUILD)/lib/libgsf-%.a: $$(call stage_objects,$$*)
	$(call quiet,AR) mkdir -p $(@D) && rm -f $@ && $(AR) rcs $@ $^
$(BUILD)/lib/libgsf-%.so: $$(call stage_objects,$$*) $$(foreach used,$$(USES_$$*),$(BUILD)/lib/libgsf-$$(used).so)
	$(call quiet,LD) mkdir -p $(@D) && $(CC) $(CFLAGS) $(LDFLAGS) -shared -o $@.$(VERSION) \
	    $(EXPORTS) -Wl,-soname,$(@F).$(SOVERSION),-rpath,'$$ORIGIN' \
	    -Wl,--as-needed $^ $(SYSTEM_LIBS) && \
	    ln -sf $(@F).$(VERSION) $@.$(SOVERSION) && ln -sf $(@F).$(SOVERSION) $@

# Every stage in one file, for the Python package.
$(BUILD)/lib/libgsf-bundle.so: $(foreach stage,$(STAGES),$(call stage_objects,$(stage)))
	$(call link,-shared $(EXPORTS) $(SYSTEM_LIBS))

libraries: $(ARCHIVES) $(LIBRARIES) $(QUAD_HEADER)

#### Programs, which see the public headers alone and link the archives

CALC_SOURCES = $(wildcard tools/*.c tools/*/*.c)
CALC_OBJECTS = $(CALC_SOURCES:%.c=$(BUILD)/obj/%.o) $(call objects,$(wildcard tools/commands*.c))
without_quad = $(if $(filter yes,$(QUAD)),$1,$(filter-out examples/quad_% tests/test_quad.c,$1))
EXAMPLES = $(patsubst %.c,$(BUILD)/%,$(call without_quad,$(wildcard examples/*.c)))

$(BUILD)/obj/tools/%.o: tools/%.c config.mk
	$(call compile,$(CLIENT_FLAGS) -Itools $(MPI_CFLAGS))
$(BUILD)/obj/tools/%.quad.o: tools/%.c config.mk $(BUILD)/quad_names.h
	$(call compile,$(CLIENT_FLAGS) -Itools $(QUAD_FLAGS))
$(BUILD)/gsf-calc: $(CALC_OBJECTS) $(ARCHIVES)
	$(call link,$(SYSTEM_LIBS) $(MPI_LIBS))

$(BUILD)/obj/examples/%.o: examples/%.c config.mk $(QUAD_HEADER)
	$(call compile,$(CLIENT_FLAGS))
$(BUILD)/examples/%: $(BUILD)/obj/examples/%.o $(ARCHIVES)
	$(call link,$(SYSTEM_LIBS))

all: libraries $(BUILD)/gsf-calc $(EXAMPLES)

demo: $(BUILD)/gsf-calc
	$< force --a 0.9 --p 6
	$< redshift --a 0.9 --p 6

#### Tests and benchmarks

TEST_FLAGS = $(CLIENT_FLAGS) -Itests -Itools -Ilib $(GSL_CFLAGS) $(shell pkg-config --cflags check) \
    -DBUILD_DIRECTORY='"$(abspath $(BUILD))"' -DSOURCE_DIRECTORY='"$(CURDIR)"'
TEST_LIBS = $(shell pkg-config --libs check) $(SYSTEM_LIBS)
test_objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(call without_quad,$(wildcard $1)))
TABLE_READER = tools/text.c $(patsubst %,tools/sweep/%.c,cells decode header lists names table)
WRAP_HEAP = -Wl,--wrap=malloc,--wrap=calloc,--wrap=free

$(BUILD)/obj/tests/%.o: tests/%.c config.mk $(QUAD_HEADER)
	$(call compile,$(TEST_FLAGS))
$(BUILD)/tests/bench: $(call test_objects,tests/bench/*.c) $(ARCHIVES)
	$(call link,$(TEST_LIBS))
$(BUILD)/tests/audit: $(call test_objects,tests/audit/*.c) $(ARCHIVES)
	$(call link,$(TEST_LIBS))

$(BUILD)/tests/check: $(call test_objects,tests/*.c tests/bench/baseline.c $(TABLE_READER)) $(ARCHIVES)
	$(call link,$(WRAP_HEAP) $(TEST_LIBS))

check: check-suites
	MAKE='$(MAKE)' CC='$(CC)' tests/install.sh
check-suites: all $(BUILD)/tests/check
	$(BUILD)/tests/check
bench: $(BUILD)/tests/bench $(BUILD)/gsf-calc
	$< $(PART)
	python3 tests/bench/jobs.py $(BUILD) $(or $(PART),all) $(RELEASE)
audit: $(BUILD)/tests/audit
	$< $(AUDIT_FLAGS)
validate: all
	$(if $(REFERENCE),,$(error name the directory of tables: make validate REFERENCE=dir))
	python3 tests/validate.py $(BUILD) $(REFERENCE) $(or $(ROWS),0) '$(TABLES)'

# Kernels are checked as their quad, AVX2 build, which reaches the other half of numerics/lanes.h.
TIDY_SOURCES = $(wildcard lib/*/*.c tools/*.c tools/*/*.c examples/*.c tests/*.c tests/*/*.c)
tidy: $(TIDY_SOURCES:%=$(BUILD)/tidy/%.ok)
$(BUILD)/tidy/%.ok: % .clang-tidy $(QUAD_HEADER) $(BUILD)/quad_names.h $(wildcard */*.h */*/*.h) \
    | $(BUILD)/tidy/quadmath.h
	$(call quiet,TIDY) mkdir -p $(@D) && clang-tidy --quiet $< -- $(TEST_FLAGS) \
	    $(MPI_CFLAGS) $(if $(filter %_lanes.c,$<),$(QUAD_FLAGS) $(FLAGS_avx2)) \
	    -isystem $(BUILD)/tidy >$@ 2>&1 || { cat $@; false; }
# The one header of GCC's that clang lacks.
$(BUILD)/tidy/quadmath.h:
	mkdir -p $(@D) && ln -sf $(shell $(CC) -print-file-name=include/quadmath.h) $@

#### The ABI, of the x86-64 build with quadruple precision

ABI_FLAGS = --headers-dir include --headers-dir $(BUILD)/include --drop-private-types \
    --suppressions build-aux/private.abignore --no-corpus-path --no-comp-dir-path --no-show-locs \
    --type-id-style hash --no-elf-needed --exported-interfaces-only
$(BUILD)/abi/%.abi: $(BUILD)/lib/libgsf-%.so $(QUAD_HEADER)
	$(call quiet,ABI) mkdir -p $(@D) && abidw $(ABI_FLAGS) --out-file $@ $<
abi-check: $(STAGES:%=$(BUILD)/abi/%.abi)
	for stage in $(STAGES); do \
	    abidiff --no-added-syms abi/$$stage.abi $(BUILD)/abi/$$stage.abi || exit; done
abi-baseline: $(STAGES:%=$(BUILD)/abi/%.abi)
	cp $^ abi

#### Installation and packages

install: libraries $(BUILD)/gsf-calc
	install -d '$(DESTDIR)$(bindir)' '$(DESTDIR)$(includedir)/gsf' '$(DESTDIR)$(libdir)/pkgconfig' \
	    '$(DESTDIR)$(mandir)/man1'
	install $(BUILD)/gsf-calc '$(DESTDIR)$(bindir)'
	install -m 644 include/gsf/*.h $(QUAD_HEADER) '$(DESTDIR)$(includedir)/gsf'
	install -m 644 $(ARCHIVES) $(LIBRARIES:=.$(VERSION)) '$(DESTDIR)$(libdir)'
	cp -P $(LIBRARIES) $(LIBRARIES:=.$(SOVERSION)) '$(DESTDIR)$(libdir)'
	install -m 644 docs/gsf-calc.1 '$(DESTDIR)$(mandir)/man1'
	for file in build/pkgconfig/*.pc; do \
	    sed $(foreach dir,prefix exec_prefix libdir includedir,-e 's|^$(dir)=.*|$(dir)=$($(dir))|') \
	        $$file >'$(DESTDIR)$(libdir)'/pkgconfig/$${file##*/} || exit; done

docs:
	mkdir -p build && doxygen build-aux/Doxyfile
# From the last commit, with a configure script added.
dist: configure
	git archive --prefix=libgsf-$(VERSION)/ --add-file=configure -o $(BUILD)/libgsf-$(VERSION).tar.gz HEAD

clean:
	rm -rf $(BUILD)
distclean: clean
	rm -rf config.log config.mk config.status autom4te.cache

.PHONY: all libraries demo check check-suites bench audit validate tidy abi-check abi-baseline install \
    docs dist clean distclean
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)
endif
