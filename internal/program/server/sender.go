package server

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"fevis/loaders/stream"
)

// A Sender is one connection, or those of a parallel run.
type Sender struct {
	Name  string
	First stream.Message
	// Notices has the latest report of a stall that nobody has taken yet.
	Notices chan string

	server    *Server
	next      func() (stream.Message, error)
	hangUp    func()
	recording *os.File
}

func (s *Server) newSender(connections []*connection) (*Sender, error) {
	sender := &Sender{Name: connections[0].name, Notices: make(chan string, 1), server: s, next: connections[0].reader.Next}
	var readers []*stream.Reader
	for _, c := range connections {
		readers = append(readers, c.reader)
		c.reader.Stalled = func(err error) {
			offer(sender.Notices, err.Error())
			s.Say(err.Error())
		}
	}
	stop := func() {}
	if len(readers) > 1 {
		group := stream.NewGroup(readers)
		sender.next, stop = group.Next, group.Close
	}
	sender.hangUp = sync.OnceFunc(func() {
		stop()
		s.release(connections, 0)
	})
	var err error
	sender.First, err = sender.next()
	if err == nil {
		err = s.count(sender)
	}
	if err != nil {
		stop()
		return nil, err
	}
	if s.Record {
		sender.startRecording()
	}
	return sender, nil
}

func (s *Server) count(sender *Sender) error {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.senders >= s.Senders {
		return fmt.Errorf("%s: refused: the limit is %d scenes at once", sender.Name, s.Senders)
	}
	s.senders, s.served = s.senders+1, true
	return nil
}

// Next waits for the message after the first, and so on. It hangs up at io.EOF or any other error.
func (sender *Sender) Next() (stream.Message, error) {
	message, err := sender.next()
	if err != nil {
		sender.hangUp()
	} else {
		sender.record(message)
	}
	return message, err
}

// Close says that the sender is no longer shown. It must be called once, and may be while Next waits.
func (sender *Sender) Close() {
	sender.hangUp()
	if sender.recording != nil {
		sender.recording.Close()
	}
	sender.server.release(nil, 1)
}

// startRecording takes the first free name of GLVis's pattern. The file grows by
// whole messages under that name, so that it can be played however the server ends.
func (sender *Sender) startRecording() {
	for n := 1; ; n++ {
		file, err := os.OpenFile(fmt.Sprintf("glvis-saved.%04d", n), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			continue
		} else if err != nil {
			sender.server.Say(fmt.Sprintf("%s: cannot record: %v", sender.Name, err))
			return
		}
		sender.recording = file
		sender.server.Say(fmt.Sprintf("%s: recording in %s", sender.Name, file.Name()))
		sender.record(sender.First)
		return
	}
}

func (sender *Sender) record(message stream.Message) {
	if sender.recording == nil {
		return
	}
	w := bufio.NewWriter(sender.recording)
	for _, text := range message.Text {
		w.Write(text) // Flush has the error
		w.WriteByte('\n')
	}
	if err := w.Flush(); err != nil && !errors.Is(err, os.ErrClosed) {
		sender.server.Say(fmt.Sprintf("%s: the recording ends here: %v", sender.Name, err))
		sender.recording.Close()
	}
}
