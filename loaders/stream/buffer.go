package stream

import (
	"bytes"
	"io"
	"time"

	"fevis/internal/base/bulk"
)

// A buffer holds what has arrived and is not yet used. It reads only when asked to, which
// slows a fast sender, and never overwrites, so that a message can keep its text.
type buffer struct {
	from    io.Reader
	data    []byte
	line    int          // the number of lines before data
	reading chan arrival // not nil while a read into the room after data is under way
	ended   error        // why no more will come
	file    *savedFile   // the same as from, or nil for a socket or a pipe
	// left is the number of bytes that a file has yet to give, or 0 if that is not known.
	left int64
}

type arrival struct {
	count int
	err   error
}

const leastRoom = 32 << 10

// wait reads some more, and reports whether that happened within a time, which if 0 has no limit.
// It expects to need room for expected bytes in all.
func (b *buffer) wait(longest time.Duration, expected int) bool {
	if b.reading == nil {
		b.startReading(expected)
	}
	var timeout <-chan time.Time
	if longest > 0 {
		timeout = time.After(longest)
	}
	select {
	case got := <-b.reading:
		b.data, b.ended, b.reading = b.data[:len(b.data)+got.count], got.err, nil
		b.left = max(b.left-int64(got.count), 0)
		return true
	case <-timeout:
		return false
	}
}

func (b *buffer) startReading(expected int) {
	if len(b.data) == cap(b.data) {
		room := max(leastRoom, len(b.data), expected-len(b.data))
		if b.left > 0 {
			room = b.file.partLength(b.left, len(b.data))
		}
		b.data = append(bulk.Make[byte](len(b.data) + room)[:0], b.data...)
	}
	from, room, isFile, done := b.from, b.data[len(b.data):cap(b.data)], b.left > 0, make(chan arrival, 1)
	b.reading = done
	go func() {
		n, err := from.Read(room)
		for more := 0; isFile && err == nil && n < len(room); n += more {
			more, err = from.Read(room[n:])
		}
		done <- arrival{n, err}
	}()
}

// take removes the first n bytes and returns them.
func (b *buffer) take(n int) []byte {
	taken := b.data[:n:n]
	b.data, b.line = b.data[n:], b.line+bytes.Count(taken, []byte("\n"))
	if b.reading == nil && n > leastRoom && len(b.data) < n/8 { // frees the large message
		b.data = bytes.Clone(b.data)
	}
	return taken
}
