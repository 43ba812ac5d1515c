package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/dev/testrig"
	"fevis/internal/program/cli"
)

// fevis returns all that the program prints.
func fevis(args ...string) string {
	var output strings.Builder
	cli.Run(args, nil, &output, &output)
	return output.String()
}

// run runs a tool in a folder that holds the pages, and returns all that it prints.
func run(t *testing.T, tool string, args ...string) string {
	t.Helper()
	testrig.Need(t, tool)
	command := exec.Command(tool, args...)
	command.Dir = t.TempDir()
	command.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + t.TempDir()}
	require.NoError(t, write(strings.TrimSpace(fevis("-version")), command.Dir))
	require.NoError(t, os.WriteFile(filepath.Join(command.Dir, "cube.mesh"), nil, 0o644))
	output, err := command.Output()
	require.NoError(t, err)
	return string(output)
}

func TestTheManPageHasEveryWordOfTheUsage(t *testing.T) {
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	page := squeeze(run(t, "groff", "-man", "-Tascii", "-P-cbou", "man/man1/fevis.1"))
	for line := range strings.Lines(fevis("-h")) {
		if strings.HasPrefix(line, " ") {
			assert.Contains(t, page, squeeze(line))
		}
	}
	assert.Contains(t, page, "EXIT STATUS 0 done")
	assert.Contains(t, page, squeeze(fevis("-version")))
}

func TestCompletions(t *testing.T) {
	shells := map[string]string{
		"bash": `. bash-completion/completions/fevis; COMP_WORDS=($0); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
			_fevis fevis "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"`,
		"fish": `source fish/vendor_completions.d/fevis.fish; complete -C "$argv" | cut -f 1`,
	}
	for shell, script := range shells {
		t.Run(shell, func(t *testing.T) {
			for typed, want := range map[string]string{
				"c": "check convert cube.mesh", "-key": "-keymap -keys", "-keymap g": "glvis4", "-gl": "-gl", "-np cub": "",
				"info -js": "-json", "convert -lin": "-linear", "info -lin": "", "-js": "", "probe -fie": "-field",
			} {
				assert.ElementsMatch(t, strings.Fields(want), strings.Fields(run(t, shell, "-c", script, "fevis "+typed)), typed)
			}
		})
	}
	// zsh completes only on a terminal, so this sees what its completer would be given.
	t.Run("zsh", func(t *testing.T) {
		specs := run(t, "zsh", "-c", `_arguments() { print -rl -- $@ }; words=(fevis convert -); . zsh/site-functions/_fevis`)
		assert.Regexp(t, `(?m)^\*-linear\[.*\]:N:\(\)$`, specs)
		assert.Regexp(t, `(?m)^\*-g\[.*\]:FILE:_files$`, specs)
		assert.NotContains(t, specs, "-keymap")
	})
}
