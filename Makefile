# Each target installs the Debian packages that it needs.
BUILD_PACKAGES = gcc libc6-dev pkg-config libgl-dev libegl-dev libx11-dev libxcursor-dev libxi-dev \
	libxinerama-dev libxrandr-dev libxxf86vm-dev libegl-mesa0 libglx-mesa0 libgl1-mesa-dri
TEST_PACKAGES = xvfb xdotool x11-xserver-utils python3-vtk9

DEMO = -demo -k 'Am*********'

.PHONY: build run test race lint bench bench-loops docs gallery golden test-tools

build:
	@scripts/install-packages $(BUILD_PACKAGES)
	go build -o fevis ./cmd/fevis

run: build
	@if [ -n "$$DISPLAY" ] || [ "$$(uname)" = Darwin ]; then ./fevis $(DEMO); else \
		mkdir -p build && ./fevis $(DEMO) -o build/demo.png && \
		echo "There is no display, so the demo is a picture: $(CURDIR)/build/demo.png"; fi

test-tools: build
	@scripts/install-packages $(TEST_PACKAGES)

# Without FEVIS_REQUIRE_TOOLS, a test skips if Xvfb or VTK is missing.
test: test-tools
	FEVIS_REQUIRE_TOOLS=1 go test ./...

race: test-tools
	go test -race ./loaders/... ./internal/server

lint: build
	@unformatted=$$(gofmt -l .) && if [ -n "$$unformatted" ]; then echo "gofmt would change:" $$unformatted; exit 1; fi
	go vet ./...
	go tool staticcheck ./...

# GLVIS=path compares with that program. ONLY=regexp picks rows, such as scenes/hex.
bench: build
	go run ./internal/bench -fevis ./fevis -glvis '$(GLVIS)' -only '$(ONLY)'

bench-loops: build
	go test -p 1 -run '^$$' -bench . ./...

docs: gallery
	./fevis -keys > docs/keys.md.tmp && mv docs/keys.md.tmp docs/keys.md

gallery: build
	scripts/draw-gallery

# Redraws testdata/golden. Look at every picture that changes.
golden: build
	go test ./cmd/fevis -run TestGoldenPictures -update
