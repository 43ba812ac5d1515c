//go:build unix

package hdf5

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	h5 "fevis/loaders/internal/hdf5/hdf5test"
)

func TestAWriterAndAReaderDoNotLockEachOtherOut(t *testing.T) {
	path := h5.Write(t, filepath.Join(t.TempDir(), "a.h5"), h5.Tree{"x": 1.0})
	writer, err := os.Open(path)
	require.NoError(t, err)
	defer writer.Close()
	lock := func(how int) { require.NoError(t, syscall.Flock(int(writer.Fd()), how|syscall.LOCK_NB)) }

	lock(syscall.LOCK_EX)
	f := mustOpen(t, path)
	lock(syscall.LOCK_UN)
	lock(syscall.LOCK_EX)
	assertRows(t, f, "x", 0, 1, 1.0)
}
