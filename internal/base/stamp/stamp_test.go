//go:build unix

package stamp

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func shell(t *testing.T, script string) {
	t.Helper()
	output, err := exec.Command("sh", "-ec", script).CombinedOutput()
	require.NoError(t, err, "%s", output)
}

func hasChanged(set *Set) bool { return new(cursor).findsChange(set, time.Hour) }

func TestWhatCountsAsAChange(t *testing.T) {
	for script, changes := range map[string]bool{
		"echo more >>top/run/u": true,
		"rm top/run/u":          true,
		"rm -r top/run; mkdir top/run; cp -p other/run/u top/run": true,
		"mv top old":                true,
		"mv top old; mv other top":  true,
		"rm link; ln -s other link": true,
		"touch -t 199901010000 other/run/u; mv other/run/u top/run": true,
		"sleep 0.05; cp -p other/run/u top/run/u":                   true, // the same inode, size and time
		"touch absent":                     true,
		"touch top/run/v":                  true,
		"touch top/run/log; cat top/run/u": false,
		"mv top old; mv old top":           false,
		"sleep 0.05; touch pipe":           false,
	} {
		t.Run(script, func(t *testing.T) {
			t.Chdir(t.TempDir())
			shell(t, `mkdir -p top/run other/run; echo 1 >top/run/u; echo 2 >other/run/u
				touch -r top/run/u other/run/u; ln -s top link; mkfifo pipe`)
			find := func() []string {
				paths, _ := filepath.Glob("top/*/[v-z]")
				return paths
			}
			set := Record(func() {
				File("link/run/u")
				File("absent")
				File("pipe")
				Listing("top/*/[v-z]", find(), find)
			})
			require.False(t, hasChanged(set))
			shell(t, script)
			assert.Equal(t, changes, hasChanged(set))
		})
	}
}

func TestAFileKeepsTheStampOfItsFirstRead(t *testing.T) {
	t.Chdir(t.TempDir())
	var inner *Set
	outer := Record(func() {
		File("u")
		shell(t, "echo 1 >u")
		inner = Record(func() { File("u") })
	})
	File("later")
	assert.Len(t, outer.stamps, 1)
	assert.True(t, hasChanged(outer))
	assert.False(t, hasChanged(inner))
	assert.True(t, hasChanged(Join(inner, outer)))
	assert.Nil(t, Record(func() {}))
}

func TestOnlyWholeSecondsLeaveAWriteInDoubt(t *testing.T) {
	assert.True(t, isRecent(time.Unix(100, 0), time.Unix(101, 5e8)))
	assert.False(t, isRecent(time.Unix(100, 0), time.Unix(102, 0)))
	assert.False(t, isRecent(time.Unix(100, 1), time.Unix(100, 2)))
	assert.False(t, isRecent(time.Unix(200, 0), time.Unix(100, 0)), "a time in the future")
}

func TestShortLooksGoRoundAllTheFiles(t *testing.T) {
	var looked []int
	set := new(Set)
	for i := range 3 {
		set.stamps = append(set.stamps, stamp{current: func() state {
			looked = append(looked, i)
			return state{}
		}})
	}
	var next cursor
	for range 4 {
		assert.False(t, next.findsChange(set, 0))
	}
	assert.Equal(t, []int{1, 2, 0, 1}, looked)
}

func TestAWatcherReportsAFileThatIsNeverLeftAlone(t *testing.T) {
	t.Chdir(t.TempDir()) // so that it is restored
	var size int64
	woken := make(chan struct{})
	w := NewWatcher(func() { close(woken) })
	defer w.Close()
	assert.False(t, w.Changed())
	w.Watch(&Set{[]stamp{{current: func() state {
		size++
		return state{size: size}
	}}}})
	<-woken
	assert.True(t, w.Changed())
	assert.False(t, w.Changed())
	directory, err := os.Getwd()
	require.NoError(t, err)
	assert.Equal(t, workingDirectory, directory)
}
