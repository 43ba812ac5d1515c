// Fevis shows high-order finite element meshes and their solutions. Run it with -h for its usage.
package main

import (
	"os"

	"fevis/internal/program/cli"
	"fevis/internal/program/tuning"
)

func main() {
	tuning.KeepFreedMemory()
	os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
