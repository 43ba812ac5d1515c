//go:build !unix

package stamp

import (
	"os"
	"time"
)

// stateOf follows symbolic links. A pipe or a device cannot be read again, so its state is constant.
func stateOf(path string) state {
	info, err := os.Stat(path)
	if err != nil {
		return state{failure: err.Error()}
	}
	if !info.Mode().IsRegular() {
		return state{}
	}
	return state{size: info.Size(), modified: info.ModTime().UnixNano(), recent: isRecent(info.ModTime(), time.Now())}
}
