PROGRAMS := ftp ftpx ftpd
PROJECT_ftp := Ftp.Shell
PROJECT_ftpx := Ftp.Sync
PROJECT_ftpd := Ftp.Server

DOTNET ?= dotnet
SOURCES := $(shell find src -type f) $(wildcard Directory.*.props)
LINKER := $(shell command -v clang || command -v gcc)

.PHONY: all demo test lint clean
.NOTPARALLEL:

all: $(PROGRAMS:%=dist/%) dist/pftp

$(PROGRAMS:%=dist/%): dist/%: $(SOURCES)
ifeq ($(LINKER),)
	@echo "No C linker (clang or gcc) was found, so $@ will need the .NET runtime and start more slowly."
endif
	$(DOTNET) publish src/$(PROJECT_$*) -v quiet -o artifacts/programs/$* \
	    $(if $(LINKER),,-p:PublishAot=false -p:PublishSingleFile=true --self-contained false)
	@mkdir -p dist
	install -m 755 artifacts/programs/$*/$* $@

dist/pftp: dist/ftp
	ln -sf ftp $@

demo: dist/ftp dist/ftpd
	@scripts/demo

test:
	scripts/install-test-tools
	$(MAKE) all
	scripts/run-tests

lint:
	$(DOTNET) format Ftp.sln --verify-no-changes

clean:
	rm -rf artifacts dist
