// Describe writes the man page and the shell completions of fevis from its table of flags.
//
// Usage: describe FEVIS SHARE-FOLDER
package main

import (
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// pages returns the text of each file by its path.
func pages(version string) map[string]string {
	return map[string]string{
		"man/man1/fevis.1":                     man(version),
		"bash-completion/completions/fevis":    bash(),
		"zsh/site-functions/_fevis":            zsh(),
		"fish/vendor_completions.d/fevis.fish": fish(),
	}
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: describe FEVIS SHARE-FOLDER")
	}
	version, err := exec.Command(os.Args[1], "-version").Output()
	if err != nil {
		log.Fatal(err)
	}
	if err := write(strings.TrimSpace(string(version)), os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func write(version, folder string) error {
	for name, page := range pages(version) {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(page), 0o644); err != nil {
			return err
		}
	}
	return nil
}
