# Each target installs the Debian packages that it needs.
BUILD_PACKAGES = gcc libc6-dev pkg-config libgl-dev libegl-dev libx11-dev libxcursor-dev libxi-dev \
	libxinerama-dev libxrandr-dev libxxf86vm-dev libegl-mesa0 libglx-mesa0 libgl1-mesa-dri
TEST_PACKAGES = xvfb xdotool x11-xserver-utils x11-xkb-utils python3-vtk9 groff-base zsh fish glslang-tools mesa-vulkan-drivers
# The package of libhdf5 has another name in each release of Debian and Ubuntu.
HDF5_PACKAGE = '$(shell cat packaging/hdf5-packages)'
WINE_PACKAGES = wine wine64 xvfb xdotool
DIST_PACKAGES = dpkg-dev binutils libx11-xcb1 libxrender1

PREFIX = /usr/local
# sudo leaves out the folder where Go is usually installed.
export PATH := $(PATH):/usr/local/go/bin
REVISION := $(shell TZ=UTC git log -1 --date=format-local:%Y%m%d%H%M --format=%cd.%h 2>/dev/null)
STAMP = -X fevis/internal/program/cli.revision=$(REVISION)
RELEASE = go build -trimpath -ldflags '-s -w $(STAMP)'

DEMO = -demo -k 'Am*********'

.PHONY: build run test race lint api bench bench-loops docs gallery golden test-tools
.PHONY: build-tools stage dist install uninstall nowindow windows

build-tools:
	@scripts/install-packages $(BUILD_PACKAGES)

build: build-tools
	go build -ldflags '$(STAMP)' -o fevis ./cmd/fevis

run: build
	@scripts/install-packages $(HDF5_PACKAGE)
	@if [ -n "$$DISPLAY" ] || [ "$$(uname)" = Darwin ]; then ./fevis $(DEMO); else \
		mkdir -p build && ./fevis $(DEMO) -o build/demo.png && \
		echo "There is no display, so the demo is a picture: $(CURDIR)/build/demo.png"; fi

test-tools: build
	@scripts/install-packages $(TEST_PACKAGES) $(HDF5_PACKAGE)

# Without FEVIS_REQUIRE_TOOLS, a test skips if Xvfb, VTK or libhdf5 is missing.
test: test-tools
	FEVIS_REQUIRE_TOOLS=1 go test ./...

.PHONY: test-windows
test-windows: windows build-tools
	@scripts/install-packages $(WINE_PACKAGES)
	FEVIS_EXE='$(CURDIR)/build/windows/fevis.exe' FEVIS_REQUIRE_TOOLS=1 go test ./cmd/fevis -count 1 -run TestUnderWine

race: test-tools
	go test -race ./loaders/... ./scene ./internal/program/server

lint: build
	@unformatted=$$(gofmt -l .) && if [ -n "$$unformatted" ]; then echo "gofmt would change:" $$unformatted; exit 1; fi
	go vet ./...
	go tool staticcheck ./...

api: build-tools
	scripts/check-api

# GLVIS=path compares with that program. ONLY=regexp picks rows, such as scenes/hex.
bench: build
	go run ./internal/dev/bench -fevis ./fevis -glvis '$(GLVIS)' -only '$(ONLY)'

bench-loops: build
	go test -p 1 -run '^$$' -bench . ./...

docs: gallery
	./fevis -keys > docs/keys.md.tmp && mv docs/keys.md.tmp docs/keys.md

gallery: build
	scripts/draw-gallery

# Redraws testdata/golden. Look at every picture that changes.
golden: build
	go test ./cmd/fevis -run 'Golden|TestWindowStops|AReplacedFolder' -update

# Lays out build/stage as fevis is installed under a prefix.
stage: build-tools
	@rm -rf build/stage
	$(RELEASE) -o build/stage/bin/fevis ./cmd/fevis
	packaging/stage build/stage

dist: stage
	@scripts/install-packages $(DIST_PACKAGES)
	@rm -rf build/dist
	packaging/pack build/stage build/dist

install: stage
	packaging/install build/stage '$(DESTDIR)$(PREFIX)'

uninstall:
	packaging/install --remove '$(DESTDIR)$(PREFIX)'

# With its egl tag, a header of ours and no pkg-config, the OpenGL binding needs only a C compiler.
nowindow:
	@scripts/install-packages gcc libc6-dev
	PKG_CONFIG=true CGO_CPPFLAGS="'-I$(CURDIR)/packaging/nowindow'" \
		$(RELEASE) -tags nowindow,egl -o build/nowindow/fevis ./cmd/fevis

windows:
	@scripts/install-packages gcc-mingw-w64-x86-64-win32
	GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc \
		$(RELEASE) -o build/windows/fevis.exe ./cmd/fevis
