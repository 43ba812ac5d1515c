package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts the program on the PATH as "fevis", so that tests run it as users do.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"fevis": main}) }
