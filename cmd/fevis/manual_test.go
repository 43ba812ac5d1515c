//go:build linux

package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func pages(t *testing.T) map[string]string {
	texts := map[string]string{}
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/*/*.md", "testdata/*.md"} {
		paths, err := filepath.Glob("../../" + pattern)
		require.NoError(t, err)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			texts[path] = string(text)
		}
	}
	return texts
}

var (
	// An example is a line of code, or the first cell of a table's row, that gives fevis something to open.
	example = regexp.MustCompile("(?m)^(?:    |\\| `)((?:\\w+ [^|\n]*\\| )?fevis [^`\n]*?)(?:  +#.*$|` \\||$)")
	// Those that would listen on the standard port have tests of their own, and a pattern stands for the reader's files.
	notRun   = regexp.MustCompile(`^fevis( +#.*| &| -hl)?\s*$|\*\.|\.\*`)
	noWindow = regexp.MustCompile(`fevis (info|probe|check|convert) | -o `)
	link     = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
)

func TestTheManualsExamplesRun(t *testing.T) {
	count := 0
	for path, text := range pages(t) {
		for _, match := range example.FindAllStringSubmatch(text, -1) {
			line := strings.ReplaceAll(match[1], `\|`, "|")
			if notRun.MatchString(line) {
				continue
			} else if !noWindow.MatchString(line) {
				line += " -ww 200 -wh 150 -o window.png"
			}
			count++
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				run := exec.Command("sh", "-c", line)
				run.Dir = t.TempDir()
				require.NoError(t, os.CopyFS(run.Dir, os.DirFS(sample(""))))
				output, err := run.CombinedOutput()
				if exit := new(exec.ExitError); errors.As(err, &exit) && exit.ExitCode() == 3 && strings.Contains(line, "bump.mesh") {
					return // the sample with an inverted element
				}
				assert.NoError(t, err, "%s\n%s", line, output)
				assert.NotContains(t, string(output), "does nothing here", line)
			})
		}
	}
	assert.Greater(t, count, 30)
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	all := pages(t)
	for path, text := range all {
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			target := path
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			if assert.FileExists(t, target, path); match[2] != "" {
				heading := "(?im)^#+ " + strings.ReplaceAll(regexp.QuoteMeta(match[2]), "-", `\W+`) + "$"
				assert.True(t, regexp.MustCompile(heading).MatchString(all[target]), "%s links to %s", path, match[0])
			}
		}
	}
}
