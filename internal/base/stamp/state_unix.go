//go:build unix

package stamp

import (
	"time"

	"golang.org/x/sys/unix"
)

// stateOf follows symbolic links. A pipe or a device cannot be read again, so its state is constant.
func stateOf(path string) state {
	var info unix.Stat_t
	err := unix.Stat(path, &info)
	for err == unix.EINTR {
		err = unix.Stat(path, &info)
	}
	if err != nil {
		return state{failure: err.Error()}
	}
	if info.Mode&unix.S_IFMT != unix.S_IFREG {
		return state{}
	}
	return state{
		device: uint64(info.Dev), inode: uint64(info.Ino), size: info.Size,
		modified: info.Mtim.Nano(), changed: info.Ctim.Nano(),
		recent: isRecent(time.Unix(info.Ctim.Unix()), time.Now()),
	}
}
