package stream

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"fevis/loaders/internal/input"
)

// A Reader reads the messages of a stream as they arrive.
//
// Nothing marks the end of a message but its own counts. So the reader parses what it has when
// the sender falls quiet or the data has doubled, and waits for more if that fails. A file
// is parsed once, and so as a rule is a message of the same length as the one before.
type Reader struct {
	// MaxMessage, if not 0, is the most bytes that a message may have.
	MaxMessage int
	// Stalled, if not nil, is told when the sender has been quiet for Patience in the middle of a message.
	Stalled  func(error)
	Patience time.Duration

	name string
	buffer
	lastMesh int // its length in bytes
	// skipping says that the rest of an empty mesh and of its solution is still to come.
	skipping bool
}

// NewReader returns the reader of a socket or a pipe.
func NewReader(name string, from io.Reader) *Reader {
	return &Reader{name: name, buffer: buffer{from: from}}
}

// FromBytes returns the reader of a stream that is in memory.
func FromBytes(name string, data []byte) *Reader {
	return &Reader{name: name, buffer: buffer{data: data, ended: io.EOF}}
}

// Open returns the reader of a file, or nil unless that is a regular file which holds a stream as plain text.
func Open(path string) *Reader {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	head := make([]byte, HeadSize)
	if n, _ := file.ReadAt(head, 0); !Sniff(head[:n]) || !bytes.Contains(head, []byte("\n")) {
		file.Close()
		return nil
	}
	saved := &savedFile{File: file, size: info.Size(), leastPart: leastFilePart}
	return &Reader{name: path, buffer: buffer{from: file, file: saved, left: saved.size}}
}

// SniffPath reports whether Open takes a path.
func SniffPath(path string) bool {
	r := Open(path)
	if r != nil {
		r.buffer.file.Close()
	}
	return r != nil
}

// Next returns the next message, or io.EOF. The first has a mesh. The parts of a parallel run, one after
// another, make one message, and of the commands that each rank repeats, those after the last part count.
func (r *Reader) Next() (Message, error) {
	message, err := r.nextPart()
	if err != nil || message.ranks == 0 {
		return message, err
	}
	parts := []Message{message}
	for len(parts) < message.ranks {
		part, err := r.nextMesh()
		if errors.Is(err, io.EOF) {
			err = fmt.Errorf("%s: the stream ends after %d of %d ranks", message.Place, len(parts), message.ranks)
		}
		if err != nil {
			return Message{}, err
		}
		parts = append(parts, part)
	}
	return join(parts)
}

func (r *Reader) nextMesh() (message Message, err error) {
	for message.Mesh == nil && err == nil {
		message, err = r.nextPart()
	}
	return message, err
}

// Rank waits for the stream to start, and returns the rank that sends it and the
// number of ranks, which is 0 if the sender is not part of a parallel run.
func (r *Reader) Rank() (rank, ranks int, err error) {
	err = r.await(func(t *text) (final bool) {
		if keyword := t.Word(); keyword == "parallel" {
			rank, ranks = readRank(t.Scanner)
		} else if keyword == "" {
			t.Unexpected("a keyword", "")
		}
		return t.Err() != nil && !t.Starved(0)
	})
	return rank, ranks, err
}

func (r *Reader) nextPart() (message Message, err error) {
	var end int
	err = r.await(func(t *text) (final bool) {
		keyword := t.Word()
		for r.skipping && keyword != "" && !isKeyword(keyword) {
			keyword = t.Word()
		}
		start := t.Offset()
		if _, isCommand := streamCommands[keyword]; !isKeyword(keyword) || isCommand && r.lastMesh == 0 {
			t.Unexpected([]string{`"solution" or "mesh"`, "a stream command"}[min(r.lastMesh, 1)], keyword)
			return keyword != ""
		}
		message = readMessage(t, keyword)
		if t.Err() == nil && message.Mesh != nil && message.Mesh.Len() == 0 && message.ranks == 0 {
			t.FailAt(start, "the mesh has no elements")
			return true
		}
		end = t.Position()
		message.Place = fmt.Sprintf("%s:%d", r.name, r.line+1+bytes.Count(r.data[:start], []byte("\n")))
		return false
	})
	if err != nil {
		return Message{}, err
	}
	message.Text = [][]byte{r.take(end)}
	if r.skipping = message.Mesh != nil && message.Mesh.Len() == 0; message.Mesh != nil {
		r.lastMesh = end
	}
	return message, nil
}

// shortestQuiet is how long a sender must be quiet for a message to be tried early.
const shortestQuiet = 5 * time.Millisecond

// await calls parse on more and more of the stream, until it leaves no error
// in the scanner, or one that more text cannot mend: it may say so itself.
func (r *Reader) await(parse func(*text) (final bool)) error {
	for {
		began := time.Now()
		t := newText(&input.File{Name: r.name, Data: r.data, LinesBefore: r.line}, r.ended == nil)
		idle := r.isIdle(*t.Scanner)
		final := parse(t)
		if r.ended != nil && r.file != nil {
			r.file.Close()
		}
		switch {
		case t.Err() == nil || final || !t.Starved(longestArgument):
			return t.Err()
		case r.ended != nil && idle:
			return io.EOF
		case r.ended == io.EOF:
			return t.Err()
		case r.ended != nil:
			return fmt.Errorf("%s: %w", r.name, r.ended)
		case r.MaxMessage > 0 && len(r.data) > r.MaxMessage:
			return fmt.Errorf("%s:%d: the message is longer than the limit of %d MiB", r.name, r.line+1, r.MaxMessage>>20)
		}
		r.gather(idle || t.lacksOnlyBlank, max(shortestQuiet, time.Since(began)), t.Err())
	}
}

// isIdle reports whether no message has begun.
func (r *Reader) isIdle(s input.Scanner) bool {
	for r.skipping && !s.AtEnd() && !isKeyword(s.Peek()) {
		s.Word()
	}
	return s.AtEnd()
}

// gather reads until another try is worth while. The last one failed with an error.
// An idle sender is between messages, and so is not reported as stalled.
func (r *Reader) gather(idle bool, quiet time.Duration, failure error) {
	if r.left > 0 { // a file's next part ends the message
		r.wait(0, 0)
		return
	}
	expected := r.lastMesh + r.lastMesh/16
	enough := max(2*len(r.data), expected)
	if r.lastMesh == 0 { // with no length to go by, try more seldom
		enough *= 2
	}
	if r.MaxMessage > 0 {
		enough = min(enough, r.MaxMessage+1)
	}
	if idle || r.Stalled == nil {
		r.wait(0, expected)
	} else if !r.wait(r.Patience, expected) {
		r.Stalled(fmt.Errorf("the sender has stalled; so far, %w", failure))
		r.wait(0, expected)
	}
	for !idle && r.ended == nil && len(r.data) < enough && r.wait(quiet, expected) {
	}
}
