package nektar

import (
	"bytes"
	"os"

	"fevis/loaders/internal/input"
	"fevis/loaders/internal/markup"
)

// A kind is what an XML file of Nektar++ holds.
type kind int

const (
	meshFile     kind = iota // with or without the settings of a run
	solutionFile             // or the index of a parallel run's solution
	sessionFile              // the settings of a run alone
)

// isXML reports whether a file is Nektar++ XML of any kind.
func isXML(file *input.File) bool {
	return bytes.HasPrefix(bytes.TrimSpace(file.Data), []byte("<")) && markup.Find(file.Data, 0, "NEKTAR") >= 0
}

// kindOf takes a file without comments.
func kindOf(file *input.File) kind {
	has := func(tag string) bool { return markup.Find(file.Data, 0, tag) >= 0 }
	switch {
	case has("GEOMETRY"):
		return meshFile
	case has("EXPANSIONS") || has("CONDITIONS"): // the first may hold ELEMENTS too
		return sessionFile
	case has("ELEMENTS") || has("PARTITION") || has("MULTIPLEFLDFILES"):
		return solutionFile
	}
	return sessionFile
}

// HoldsMesh reports whether a file that Sniff has recognised is XML with a GEOMETRY section.
func HoldsMesh(file *input.File) bool {
	return isXML(file) && kindOf(markup.WithoutComments(file)) == meshFile
}

// IsSession reports whether a path is that of a session file without a mesh.
func IsSession(path string) bool {
	const largest = 16 << 20 // which spares a large mesh from being read twice
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() > largest || path == input.Stdin {
		return false
	}
	file, err := input.Read(path)
	return err == nil && isXML(file) && kindOf(markup.WithoutComments(file)) == sessionFile
}
