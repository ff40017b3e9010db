# Builds, installs and packs motjvie for C, C++, Fortran, MATLAB and Octave. docs/install.md is the manual.

PREFIX ?= /usr/local
DESTDIR ?=
# A folder that already holds libmotjvie.a and the command. Cargo is then not run.
PREBUILT ?=
# The hosts to build the MEX package for: `octave`, `matlab`, both, `none`, or `auto` for those that are installed.
MEX ?= auto
CARGO_TARGET_DIR ?= target
BUILD ?= $(CARGO_TARGET_DIR)/make
CARGO ?= cargo
# The C compiler of the MPI that `install-mpi` builds for.
MPICC ?= mpicc
# Its launcher, for `clusters`.
MPIEXEC ?= mpiexec
OCTAVE ?= octave
MATLAB ?= matlab
TAR ?= tar
# The studies need cffi, NumPy, SciPy, Matplotlib and Meep, which Debian installs for this Python.
# PARTS chooses some by name.
PYTHON ?= /usr/bin/python3
PARTS ?=
STUDIES := accuracy bench devices validate

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
ABI := $(shell sed -n 's/^.define MOTJVIE_ABI_VERSION //p' include/motjvie.h)
SYSTEM := $(shell uname -s | tr A-Z a-z)
PACKAGE := motjvie-$(VERSION)-$(SYSTEM)-$(shell uname -m)
# The tree that `install` copies and `dist` packs. Nothing in it knows where it lies.
STAGE := $(BUILD)/$(PACKAGE)
MANIFEST := share/motjvie/manifest.txt
MANUAL := $(STAGE)/share/doc/motjvie
BINDINGS := $(addprefix bindings/,cmake cpp fortran matlab pkgconfig)
FROM := $(or $(PREBUILT),$(CARGO_TARGET_DIR)/release)

# The shared library is linked here from the static one: Cargo sets no SONAME, and one from build.rs would leak into
# Rust plugins. SYSTEM_LIBS is what `rustc --print native-static-libs` lists, less what every compiler adds.
ifeq ($(SYSTEM),darwin)
SONAME := libmotjvie.$(ABI).dylib
LINK_NAME := libmotjvie.dylib
SYSTEM_LIBS ?= -liconv -lm
LOAD_NAME := @rpath/$(SONAME)
LIST_EXPORTS := sed 's/^/_/'
LINK_SHARED := -dynamiclib -Wl,-install_name,$(LOAD_NAME),-dead_strip,-exported_symbols_list,$(BUILD)/exports
DROP_UNUSED := -Wl,-dead_strip
SYMBOL_PREFIX := _
else
SONAME := libmotjvie.so.$(ABI)
LINK_NAME := libmotjvie.so
SYSTEM_LIBS ?= -lutil -lrt -lpthread -lm -ldl
LOAD_NAME := $(SONAME)
LIST_EXPORTS := awk 'BEGIN { print "{ global:" } { print $$0 ";" } END { print "local: *; };" }'
LINK_SHARED := -shared -Wl,-soname,$(SONAME),--gc-sections,--as-needed,--version-script,$(BUILD)/exports \
    -Wl,-z,nodelete,-z,defs,-z,relro,-z,now,-z,noexecstack
DROP_UNUSED := -Wl,--gc-sections
endif

MPI_STAGE := $(STAGE)-mpi
MPI_SONAME := $(subst libmotjvie,libmotjvie_mpi,$(SONAME))
MPI_OBJECTS := $(FROM)/libmotjvie_mpi.a $(BUILD)/wire/debug/libmotjvie_wire.a bindings/mpi/wire/constants.c

FILL := sed -e 's|@VERSION@|$(VERSION)|g' -e 's|@SONAME@|$(SONAME)|g' -e 's|@LOAD_NAME@|$(LOAD_NAME)|g' \
    -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|g'
# MATLAB's launcher passes its command through a shell, so the dollar sign of ORIGIN is written as char(36).
BUILD_MEX := addpath('bindings/matlab'); stage = getenv('MOTJVIE_STAGE'); \
    motjvie.build('IncludeDir', [stage '/include'], 'LibraryDir', [stage '/lib'], \
    'OutputDir', [stage '/share/motjvie/matlab'], 'RuntimePath', [char(36) 'ORIGIN/../../../../lib']);

# Recipes read these from the environment, so that the shell takes no character of a path for its own.
export PREFIX DESTDIR MPICC MPIEXEC BUILD_MEX CARGO_TARGET_DIR

.PHONY: all install mpi install-mpi uninstall dist test headers $(STUDIES) clusters check-prefix FORCE
.DELETE_ON_ERROR:

all: $(BUILD)/staged

# Only real files decide what is made again, so `sudo make install` after `make` runs no compiler.
$(BUILD)/settings: FORCE
	@mkdir -p $(BUILD)
	@now='$(PACKAGE) $(FROM) $(MEX)'; [ "$$(cat $@ 2>/dev/null)" = "$$now" ] || echo "$$now" > $@

ifeq ($(PREBUILT),)
$(BUILD)/compiled: Cargo.toml Cargo.lock build.rs $(shell find src) $(BUILD)/settings \
    $(if $(wildcard $(FROM)/libmotjvie.a),,FORCE)
	$(CARGO) build --release --locked
	touch $@
else
$(BUILD)/compiled: $(FROM)/libmotjvie.a $(FROM)/motjvie $(BUILD)/settings
	touch $@
endif

$(BUILD)/$(SONAME): $(BUILD)/compiled bindings/exports.txt Makefile
	$(LIST_EXPORTS) bindings/exports.txt > $(BUILD)/exports
	$(CC) $(LINK_SHARED) -Wl,-S $(LDFLAGS) -o $@ $$(sed 's/^/-Wl,-u,$(SYMBOL_PREFIX)/' bindings/exports.txt) \
	    $(FROM)/libmotjvie.a $(SYSTEM_LIBS)

$(BUILD)/staged: $(BUILD)/$(SONAME) README.md $(shell find include docs examples $(BINDINGS))
	rm -rf $@ $(STAGE)
	for folder in bin include/motjvie/generated lib/pkgconfig lib/cmake/motjvie share/motjvie/fortran; do \
	    mkdir -p $(STAGE)/$$folder || exit; done
	cp $(FROM)/motjvie $(STAGE)/bin
	cp $(FROM)/libmotjvie.a $(BUILD)/$(SONAME) $(STAGE)/lib
	ln -s $(SONAME) $(STAGE)/lib/$(LINK_NAME)
	cp include/*.h bindings/cpp/motjvie.hpp $(STAGE)/include
	cp bindings/cpp/motjvie/*.hpp $(STAGE)/include/motjvie
	cp bindings/cpp/motjvie/generated/*.inc $(STAGE)/include/motjvie/generated
	cp bindings/fortran/motjvie.f90 $(STAGE)/share/motjvie/fortran
	mkdir -p $(MANUAL)
	cp -R README.md docs examples $(MANUAL)
	ln -s ../../../include $(MANUAL)/include
	for file in bindings/pkgconfig/*.in; do \
	    $(FILL) $$file > $(STAGE)/lib/pkgconfig/$$(basename $$file .in) || exit; done
	for file in bindings/cmake/*.in; do \
	    $(FILL) $$file > $(STAGE)/lib/cmake/motjvie/$$(basename $$file .in) || exit; done
	@export MOTJVIE_STAGE="$$(cd $(STAGE) && pwd)"; has() { command -v "$$1" > /dev/null; }; hosts='$(MEX)'; \
	if [ "$$hosts" = auto ]; then \
	    hosts="$$(has '$(OCTAVE)' && has mkoctfile && echo octave; has '$(MATLAB)' && echo matlab; true)"; \
	    [ -n "$$hosts" ] || echo 'Found neither MATLAB nor Octave with mkoctfile, so the MEX package is left out.'; \
	fi; \
	for host in $$hosts; do \
	    case $$host in \
	        octave) '$(OCTAVE)' --norc --no-history --quiet --eval "$$BUILD_MEX" ;; \
	        matlab) '$(MATLAB)' -batch "$$BUILD_MEX" ;; \
	        none) ;; \
	        *) echo "MEX is '$$host'; give octave, matlab, none or auto." >&2; exit 1 ;; \
	    esac || { echo "The MEX package for $$host was not built; MEX=none leaves it out." >&2; exit 1; }; \
	done
	cd $(STAGE) && touch $(MANIFEST) && find . ! -type d | sed 's|^\./||' | sort -o $(MANIFEST)
	chmod -R u=rwX,go=rX $(STAGE)
	touch $@

mpi: $(BUILD)/mpi-staged

# What the compiler expands to tells one MPI from another, even under one name.
$(BUILD)/mpi-settings: FORCE
	@mkdir -p $(BUILD)
	@command -v "$$MPICC" > /dev/null || { echo "MPICC is '$$MPICC', which is not there; name MPI's C compiler." >&2; exit 1; }
	@now="$$MPICC $$("$$MPICC" -show 2>&1)"; [ "$$(cat $@ 2>/dev/null)" = "$$now" ] || echo "$$now" > $@

# The calls of MPI compute nothing, so they are not optimised.
WIRE := --locked --manifest-path bindings/mpi/wire/Cargo.toml --target-dir $(BUILD)/wire
$(BUILD)/wired: $(BUILD)/mpi-settings $(wildcard bindings/mpi/wire/Cargo.* bindings/mpi/wire/src/*)
	$(if $(filter %settings,$?),$(CARGO) clean --quiet $(WIRE) --package mpi-sys)
	$(CARGO) build $(WIRE)
	touch $@

$(BUILD)/mpi-compiled: $(BUILD)/compiled $(if $(PREBUILT),$(FROM)/libmotjvie_mpi.a,$(wildcard bindings/mpi/src/*))
	$(if $(PREBUILT),,$(CARGO) build --release --locked --package motjvie-mpi)
	touch $@

$(BUILD)/mpi-staged: $(BUILD)/wired $(BUILD)/mpi-compiled bindings/exports.txt Makefile \
    $(wildcard bindings/mpi/*.* bindings/mpi/include/* bindings/mpi/wire/*.c)
	rm -rf $@ $(MPI_STAGE)
	for folder in bin include lib/pkgconfig share/motjvie/fortran; do mkdir -p $(MPI_STAGE)/$$folder || exit; done
	cat bindings/exports.txt bindings/mpi/exports.txt > $(BUILD)/mpi-functions
	$(LIST_EXPORTS) $(BUILD)/mpi-functions > $(BUILD)/mpi-exports
	"$$MPICC" $(subst $(SONAME),$(MPI_SONAME),$(subst /exports,/mpi-exports,$(LINK_SHARED))) -fPIC -Wl,-S $(LDFLAGS) \
	    -o $(MPI_STAGE)/lib/$(MPI_SONAME) $$(sed 's/^/-Wl,-u,$(SYMBOL_PREFIX)/' $(BUILD)/mpi-functions) \
	    $(MPI_OBJECTS) $(SYSTEM_LIBS)
	ln -s $(MPI_SONAME) $(MPI_STAGE)/lib/$(subst libmotjvie,libmotjvie_mpi,$(LINK_NAME))
	"$$MPICC" $(DROP_UNUSED) -Wl,-S $(LDFLAGS) -o $(MPI_STAGE)/bin/motjvie-mpi bindings/mpi/main.c $(MPI_OBJECTS) $(SYSTEM_LIBS)
	cp bindings/mpi/include/* $(MPI_STAGE)/include
	cp bindings/mpi/motjvie_mpi.f90 $(MPI_STAGE)/share/motjvie/fortran
	$(FILL) bindings/mpi/motjvie-mpi.pc.in > $(MPI_STAGE)/lib/pkgconfig/motjvie-mpi.pc
	cd $(MPI_STAGE) && touch $(MANIFEST) && find . ! -type d | sed 's|^\./||' | sort -o $(MANIFEST)
	chmod -R u=rwX,go=rX $(MPI_STAGE)
	touch $@

check-prefix:
	@case "$$PREFIX" in /*) ;; *) echo "PREFIX is '$$PREFIX'; give an absolute path." >&2; exit 1 ;; esac

# A file is removed before it is copied, since writing into a library would crash the programs that have it loaded.
# The manifest is written first and keeps an earlier release's entries, so that `uninstall` finds everything.
define install_tree
	@set -e; umask 022; to="$$DESTDIR$$PREFIX"; \
	mkdir -p "$$to/$(dir $(MANIFEST))"; touch "$$to/$(MANIFEST)"; \
	sort -u -o "$$to/$(MANIFEST)" "$$to/$(MANIFEST)" $(1)/$(MANIFEST); \
	grep -vxF $(MANIFEST) $(1)/$(MANIFEST) | while IFS= read -r file; do \
	    mkdir -p "$$to/$${file%/*}"; rm -f "$$to/$$file"; cp -RP "$(1)/$$file" "$$to/$$file"; \
	done; \
	echo "Installed $(2) $(VERSION) in $$to"
endef

install: check-prefix all
	$(call install_tree,$(STAGE),motjvie)

install-mpi: install mpi
	$(call install_tree,$(MPI_STAGE),motjvie-mpi)

uninstall: check-prefix
	@set -e; to="$$DESTDIR$$PREFIX"; \
	[ -f "$$to/$(MANIFEST)" ] || { echo "motjvie is not installed in $$to: it has no $(MANIFEST)." >&2; exit 1; }; \
	grep -vxF $(MANIFEST) "$$to/$(MANIFEST)" | while IFS= read -r file; do rm -f "$$to/$$file"; done; \
	rm "$$to/$(MANIFEST)"; \
	for folder in include lib/cmake share share/doc; do \
	    [ ! -d "$$to/$$folder/motjvie" ] || find "$$to/$$folder/motjvie" -depth -type d -empty -delete; \
	done; \
	echo "Removed motjvie from $$to"

dist: $(STAGE).tar.gz

# GNU tar and BSD tar name the owner differently. COPYFILE_DISABLE keeps macOS from adding its ._ files.
$(STAGE).tar.gz: $(BUILD)/staged
	case "$$($(TAR) --version 2>&1)" in \
	    *GNU*) owner='--owner=0 --group=0 --numeric-owner' ;; \
	    *bsdtar*) owner='--uid 0 --gid 0 --numeric-owner' ;; \
	    *) owner= ;; \
	esac; \
	COPYFILE_DISABLE=1 $(TAR) -c -z $$owner -f $@ -C $(BUILD) $(PACKAGE)

test:
	$(CARGO) test

$(STUDIES):
	$(CARGO) build --release --locked
	MOTJVIE_LIBRARY=$(CARGO_TARGET_DIR)/release/$(LINK_NAME) MOTJVIE_COMMAND=$(CARGO_TARGET_DIR)/release/motjvie \
	    OMP_NUM_THREADS=1 PYTHONPATH=bindings/python $(PYTHON) tests/studies/$@.py $(PARTS)

clusters: mpi
	$(PYTHON) tests/studies/clusters.py $(abspath $(FROM)/motjvie $(MPI_STAGE)/bin/motjvie-mpi) $(PARTS)

# Rewrites the C headers, and what is generated from them.
headers:
	MOTJVIE_UPDATE=1 $(CARGO) test --test abi generated
