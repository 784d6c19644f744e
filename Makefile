PROGRAMS := ftp ftpx ftpd
PROJECT_ftp := Ftp.Shell
PROJECT_ftpx := Ftp.Sync
PROJECT_ftpd := Ftp.Server

PREFIX ?= /usr/local
DOTNET ?= dotnet
SOURCES := $(shell find src -type f) $(wildcard Directory.*.props)
LINKER := $(shell command -v clang || command -v gcc)
FALLBACK := $(if $(LINKER),,-p:PublishAot=false -p:PublishSingleFile=true --self-contained false)

# Native code cannot be linked for another system, so those builds carry the runtime. They restore with other settings
# than the native build, and get a folder of their own.
define PUBLISH_FOR
$(DOTNET) publish src/$(PROJECT_$2) -v quiet -r $1 -p:Packing=SelfContained --artifacts-path artifacts/packing/$1 \
    -o artifacts/programs/$1/$2 </dev/null
install -D -m 755 artifacts/programs/$1/$2/$(@F) $@
endef

# Each installed file, as SOURCE:PLACE below the prefix.
INSTALLED := dist/ftp:bin/ftp dist/ftpx:bin/ftpx dist/ftpd:sbin/ftpd \
    man/ftp.1:share/man/man1/ftp.1 man/ftpx.1:share/man/man1/ftpx.1 \
    man/netrc.5:share/man/man5/netrc.5 man/ftpd.8:share/man/man8/ftpd.8 \
    completions/ftp.bash:share/bash-completion/completions/ftp completions/ftp.zsh:share/zsh/site-functions/_ftp
ROOT = $(DESTDIR)$(PREFIX)

# The tiers of tests, as filters. tests/Directory.Build.props explains the categories.
SLOW_TESTS := (TestCategory=Slow|FullyQualifiedName~SoakTests)
QUICK_TESTS := TestCategory!=Slow&FullyQualifiedName!~SoakTests
UNIT_TESTS := $(QUICK_TESTS)&TestCategory!=Servers&TestCategory!=Programs
SEEDED_TESTS := FullyQualifiedName~SoakTests|FullyQualifiedName~ModelTests

# Wine runs the Windows build only on x86-64, and OpenSSL for it comes through micromamba.
SYSTEMS := $(if $(filter x86_64,$(shell uname -m)),--systems)
LEFT_OUT := $(if $(SYSTEMS),,&TestCategory!=Systems)$(if $(shell command -v micromamba),,&TestCategory!=Conda)

.PHONY: all windows demo test-tools test-unit test test-slow test-all lint soak bench generated install uninstall package clean
.NOTPARALLEL:

all: $(PROGRAMS:%=dist/%) dist/pftp

$(PROGRAMS:%=dist/%): dist/%: $(SOURCES)
ifeq ($(LINKER),)
	@echo "No C linker (clang or gcc) was found, so $@ will need the .NET runtime and start more slowly."
endif
	$(DOTNET) publish src/$(PROJECT_$*) -v quiet -o artifacts/programs/$* $(FALLBACK) </dev/null
	@mkdir -p dist
	install -m 755 artifacts/programs/$*/$* $@

dist/pftp: dist/ftp
	ln -sf ftp $@

# Self-contained programs for another system, as dist/TARGET/NAME.
dist/windows/%.exe: $(SOURCES)
	$(call PUBLISH_FOR,win-x64,$*)

dist/linux-arm64/%: $(SOURCES)
	$(call PUBLISH_FOR,linux-arm64,$*)

dist/linux-musl-x64/%: $(SOURCES)
	$(call PUBLISH_FOR,linux-musl-x64,$*)

windows: dist/windows/ftp.exe dist/windows/ftpx.exe

demo: dist/ftp dist/ftpd
	@scripts/demo

test-tools:
	scripts/install-test-tools

test-unit:
	scripts/run-tests --filter '$(UNIT_TESTS)'

# The tools come first, because the C linker is one of them. A second make then finds it.
test: test-tools
	$(MAKE) all
	scripts/run-tests --filter '$(QUICK_TESTS)'

test-slow:
	scripts/install-test-tools $(SYSTEMS)
	$(MAKE) package TARGETS="linux-arm64 linux-musl-x64"
	scripts/run-tests --filter '$(SLOW_TESTS)$(LEFT_OUT)'

test-all: test test-slow

lint:
	$(DOTNET) format Ftp.sln --verify-no-changes

soak: test-tools
	$(MAKE) all
	SOAK_TRIALS=$${SOAK_TRIALS:-1000} $(DOTNET) test Ftp.sln --filter '$(SEEDED_TESTS)' \
	    --logger 'console;verbosity=detailed'

# In RAM, so that the disk is not what is measured. ONLY names workloads.
bench: test-tools
	$(MAKE) all
	FTP_SCRATCH=/dev/shm $(DOTNET) run --project tests/Ftp.Benchmarks -c Release -- $(ONLY)

# Rewrites the parts of man/ftp.1 and completions/ that come from the program's own tables.
generated:
	FTP_REGENERATE=1 $(DOTNET) test tests/Ftp.Shell.Tests --filter GeneratedFileTests

install: all
	@for pair in $(INSTALLED); do \
	    case $$pair in dist/*) mode=755 ;; *) mode=644 ;; esac; \
	    install -vD -m $$mode "$${pair%:*}" "$(ROOT)/$${pair#*:}" || exit; \
	done
	ln -sf ftp "$(ROOT)/bin/pftp"
	ln -sf ftp.1 "$(ROOT)/share/man/man1/pftp.1"

uninstall:
	@for pair in $(INSTALLED) :bin/pftp :share/man/man1/pftp.1; do rm -vf "$(ROOT)/$${pair#*:}" || exit; done

# TARGETS adds archives for linux-arm64 and linux-musl-x64.
package: all windows $(foreach target,$(TARGETS),dist/$(target)/ftp dist/$(target)/ftpx)
	DOTNET=$(DOTNET) scripts/package $(TARGETS)

clean:
	rm -rf artifacts dist
