//go:build unix

package atomicfile

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

// untouched is the content of the folder that withOldFile makes.
var untouched = map[string]string{".": "", "old": "old"}

func withOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("old", []byte("old"), 0o600))
}

func contents(t *testing.T) map[string]string {
	found := map[string]string{}
	require.NoError(t, filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(path) // none for a folder
		found[path] = string(data)
		return err
	}))
	return found
}

// writeThree replaces the old file, and adds two in a new folder.
func writeThree(last func(io.Writer) error) error {
	return WriteAll(func(b *Batch) error {
		return cmp.Or(b.Write("old", text("new")), b.Mkdir("folder"), b.Write("folder/a", text("a")), b.Write("folder/b", last))
	})
}

func TestFilesAppearTogether(t *testing.T) {
	withOldFile(t)
	require.NoError(t, writeThree(text("b")))
	assert.Equal(t, map[string]string{".": "", "old": "new", "folder": "", "folder/a": "a", "folder/b": "b"}, contents(t))
}

func TestAFullDiskChangesNothing(t *testing.T) {
	withOldFile(t)
	err := writeThree(func(io.Writer) error { return &os.PathError{Path: "temporary", Err: syscall.ENOSPC} })
	assert.EqualError(t, err, "folder/b: cannot write: no space left on device")
	assert.Equal(t, untouched, contents(t))
}

func TestAFailedRenameUndoesTheOthers(t *testing.T) {
	withOldFile(t)
	assert.ErrorContains(t, writeThree(func(io.Writer) error { return os.Mkdir("folder/b", 0o777) }), "folder/b: cannot write")
	assert.Equal(t, map[string]string{".": "", "old": "old", "folder": "", "folder/b": ""}, contents(t))
}

func TestLinksAndPermissionsStay(t *testing.T) {
	withOldFile(t)
	require.NoError(t, os.Symlink("old", "link"))
	require.NoError(t, Write("link", text("new")))
	assert.Equal(t, map[string]string{".": "", "old": "new", "link": "new"}, contents(t))
	info, err := os.Stat("old")
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o600), info.Mode())

	require.NoError(t, os.Chmod("old", 0o444))
	assert.EqualError(t, Write("old", text("newer")), "old: cannot write: the file is read-only")
	assert.EqualError(t, Write("missing/a", text("a")), "missing/a: cannot write: no such file or directory")
}

func TestAnInputIsKnownUnderAnyName(t *testing.T) {
	withOldFile(t)
	require.NoError(t, cmp.Or(os.Symlink("old", "soft"), os.Link("old", "hard"), os.WriteFile("copy", []byte("old"), 0o666)))
	for _, name := range []string{"./old", "soft", "hard"} {
		assert.EqualError(t, CheckNoInput([]string{"missing", "old"}, "new", name), name+": this is an input file; give the output another name")
	}
	assert.NoError(t, CheckNoInput([]string{"old"}, "copy", "new"))
}

const childVariable = "ATOMICFILE_TEST_CHILD"

func TestAnInterruptChangesNothing(t *testing.T) {
	if os.Getenv(childVariable) != "" {
		t.Fatal(writeThree(func(io.Writer) error {
			fmt.Println("writing")
			_, err := io.Copy(io.Discard, os.Stdin)
			return err
		}))
	}
	self, err := os.Executable()
	require.NoError(t, err)
	for _, s := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		if signal.Ignored(s) {
			continue // as in a shell's background job; the child would ignore it too
		}
		withOldFile(t)
		child := exec.Command(self, "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), childVariable+"=1")
		_, inErr := child.StdinPipe()
		out, outErr := child.StdoutPipe()
		require.NoError(t, cmp.Or(inErr, outErr, child.Start()))
		_, err := bufio.NewReader(out).ReadString('\n')
		require.NoError(t, cmp.Or(err, child.Process.Signal(s)))
		assert.EqualError(t, child.Wait(), "signal: "+s.String())
		assert.Equal(t, untouched, contents(t))
	}
}
