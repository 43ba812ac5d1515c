// Describe writes the man page and the shell completions of fevis from what "fevis -h" prints.
//
// Usage: describe FEVIS SHARE-FOLDER
package main

import (
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

var pages = map[string]func(usage) string{
	"man/man1/fevis.1":                     usage.man,
	"bash-completion/completions/fevis":    usage.bash,
	"zsh/site-functions/_fevis":            usage.zsh,
	"fish/vendor_completions.d/fevis.fish": usage.fish,
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: describe FEVIS SHARE-FOLDER")
	}
	ask := func(flag string) string {
		answer, err := exec.Command(os.Args[1], flag).Output()
		if err != nil {
			log.Fatal(err)
		}
		return string(answer)
	}
	if err := write(parse(ask("-h"), ask("-version")), os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func write(u usage, folder string) error {
	for name, page := range pages {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(page(u)), 0o644); err != nil {
			return err
		}
	}
	return nil
}
