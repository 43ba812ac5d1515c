package parallel

import "sync/atomic"

// A Stop lets one goroutine end work that others do, however deep in loops and calls they are.
type Stop struct{ requested atomic.Bool }

// stopped is the panic by which work unwinds, from Check through any Map or For to Run.
type stopped struct{}

// Request asks for the work to end.
func (s *Stop) Request() { s.requested.Store(true) }

// Check is called often by the work, and does not return if that is to end. With a nil Stop, it always returns.
// Nothing between Run and Check may remember a panic, as sync.OnceValue does.
func (s *Stop) Check() {
	if s != nil && s.requested.Load() {
		panic(stopped{})
	}
}

// Run does work that may call Check, and reports whether it went on to its end.
func Run(work func()) (finished bool) {
	defer func() {
		if reason := recover(); reason != nil && reason != (stopped{}) {
			panic(reason)
		}
	}()
	work()
	return true
}
