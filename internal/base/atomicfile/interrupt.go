package atomicfile

import (
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// unfinished holds what must be cleaned up before an interrupt may end the program.
var unfinished = struct {
	sync.Mutex
	cleanUps map[*func()]bool
	watch    sync.Once
}{cleanUps: map[*func()]bool{}}

// onInterrupt has cleanUp called if a signal ends the program before cancel is called.
func onInterrupt(cleanUp func()) (cancel func()) {
	unfinished.watch.Do(watchSignals)
	unfinished.Lock()
	defer unfinished.Unlock()
	unfinished.cleanUps[&cleanUp] = true
	return func() {
		unfinished.Lock()
		defer unfinished.Unlock()
		delete(unfinished.cleanUps, &cleanUp)
	}
}

func watchSignals() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		s := <-signals
		unfinished.Lock() // for good, so that no other write starts
		for cleanUp := range unfinished.cleanUps {
			(*cleanUp)()
		}
		dieOf(s)
	}()
}

// dieOf ends the program by a signal where the system allows, since only that stops a shell's loop.
func dieOf(s os.Signal) {
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second)
	}
	os.Exit(128 + int(s.(syscall.Signal)))
}
