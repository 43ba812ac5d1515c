package cli

import (
	"fmt"
	"strings"

	"fevis/internal/program/server"
	"fevis/internal/program/tuning"
	"fevis/loaders"
	"fevis/loaders/stream"
	"fevis/render"
)

// An arrival is a sender with the workspace that shows it.
type arrival struct {
	*server.Sender
	*shown
}

func (s *session) serve(f *viewFlags) error {
	listener, err := server.Listen(f.Listen, f.Port)
	if err != nil {
		return err
	}
	defer listener.Close()
	listener.Say, listener.Record = s.say, f.Record
	var idle chan struct{} // with which the server ends
	if !f.Persistent {
		idle = listener.Idle
	}
	serve, how := s.serveHeadless, "with no windows"
	if f.wantsWindow() {
		serve, how = s.serveWindows, "with a window for each"
	}
	return serve(f, idle, func(show func(arrival)) {
		s.say(fmt.Sprintf("listening for solvers on %s, %s; Ctrl+C ends that", strings.Join(listener.Addresses(), " and "), how))
		s.say("to open a file, run fevis FILE; fevis -h shows the usage")
		listener.Serve(func(sender *server.Sender) {
			first, err := fromSender(f.request(), loaders.FromStream(sender.Name, sender.First, sender.Next))
			sender.First = stream.Message{} // which must not be kept
			if err != nil {
				s.say(err.Error())
				sender.Close()
				return
			}
			source := s.streamSource(f.request(), first)
			source.Feed.Notices = sender.Notices
			tuning.CollectAfterReading()
			shown := s.newShown(f)
			shown.add(source)
			show(arrival{sender, shown})
		})
	})
}

// serveHeadless plays each sender on its own goroutine. They take turns on this one to draw.
func (s *session) serveHeadless(f *viewFlags, idle chan struct{}, start func(show func(arrival))) error {
	r, err := render.Offscreen()
	if err != nil {
		return err
	}
	defer r.Close()
	drawing := make(chan func())
	start(func(a arrival) {
		defer a.Close()
		a.drawWith(r, func(draw func()) {
			done := make(chan struct{})
			drawing <- func() { draw(); close(done) }
			<-done
		})
		err := a.apply()
		if err == nil {
			err = a.workspace.PlayFeeds(nil)
		}
		if err != nil {
			s.say(err.Error())
		}
	})
	for {
		select {
		case draw := <-drawing:
			draw()
		case <-idle:
			return nil
		}
	}
}
