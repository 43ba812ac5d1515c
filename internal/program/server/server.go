// Package server takes the connections of solvers that speak GLVis's protocol.
package server

import (
	"errors"
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"fevis/loaders/stream"
)

// Limits bound what senders can take.
type Limits struct {
	Connections int // each rank has one
	Senders     int // that are shown at once
	Message     int // in bytes
	// A sender is reported once it has been quiet for Stall in the middle of a message, and
	// a parallel run is dropped if its next rank does not come within Ranks.
	Stall, Ranks time.Duration
}

// A Server listens for senders. Its exported fields must be set before Serve.
type Server struct {
	Limits
	Say    func(message string) // is called on any goroutine
	Record bool                 // each stream in a file
	// Idle gets a value when the last sender is closed and no connection is left.
	Idle chan struct{}

	listeners []net.Listener

	lock        sync.Mutex
	connections map[*connection]bool
	gathering   []*run // oldest first
	accepted    int
	senders     int
	served      bool
}

// inUseOnWindows is WSAEADDRINUSE, which Go does not match with EADDRINUSE.
const inUseOnWindows = syscall.Errno(10048)

// Listen listens on a host's address, or if that is empty on the loopback addresses of IPv4 and IPv6.
// Port 0 stands for any free port.
func Listen(host string, port int) (*Server, error) {
	s := &Server{
		Limits: Limits{Connections: stream.MaxRanks, Senders: 128, Message: 1 << 30, Stall: 5 * time.Second, Ranks: time.Minute},
		Idle:   make(chan struct{}, 1), connections: map[*connection]bool{},
	}
	hosts := []string{strings.Trim(host, "[]")}
	if host == "" {
		hosts = []string{"127.0.0.1", "::1"}
	}
	var failure error
	for _, host := range hosts {
		listener, err := net.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(port)))
		if errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, inUseOnWindows) {
			s.Close()
			return nil, fmt.Errorf("port %d is in use, perhaps by another viewer: choose another with -p", port)
		} else if err != nil { // a machine may lack either protocol
			failure = err
			continue
		}
		s.listeners, port = append(s.listeners, listener), listener.Addr().(*net.TCPAddr).Port
	}
	if s.listeners == nil {
		return nil, failure
	}
	return s, nil
}

// Addresses returns those that are listened on.
func (s *Server) Addresses() (addresses []string) {
	for _, listener := range s.listeners {
		addresses = append(addresses, listener.Addr().String())
	}
	return addresses
}

// Serve returns at once. From then on it calls show, on a goroutine of its own, for each sender whose first mesh has come.
func (s *Server) Serve(show func(*Sender)) {
	for _, listener := range s.listeners {
		go func() {
			for {
				conn, err := listener.Accept()
				if errors.Is(err, net.ErrClosed) {
					return
				} else if err != nil { // out of file descriptors, as a rule
					s.Say(err.Error())
					time.Sleep(time.Second)
				} else if c := s.admit(conn); c != nil {
					go s.greet(c, show)
				}
			}
		}()
	}
}

// Close ends the listening and every connection.
func (s *Server) Close() {
	for _, listener := range s.listeners {
		listener.Close()
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	for c := range s.connections {
		c.Close()
	}
}

type connection struct {
	net.Conn
	name   string
	reader *stream.Reader
}

func (s *Server) admit(conn net.Conn) *connection {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.accepted++
	c := &connection{Conn: conn, name: fmt.Sprint("connection ", s.accepted)}
	if len(s.connections) >= s.Connections {
		s.Say(fmt.Sprintf("%s: refused: the limit is %d connections", c.name, s.Connections))
		conn.Close()
		return nil
	}
	c.reader = stream.NewReader(c.name, conn)
	c.reader.MaxMessage, c.reader.Patience = s.Message, s.Stall
	c.reader.Stalled = func(err error) { s.Say(err.Error()) }
	s.connections[c] = true
	return c
}

// release closes some connections, and forgets so many senders.
func (s *Server) release(connections []*connection, senders int) {
	s.lock.Lock()
	defer s.lock.Unlock()
	for _, c := range connections {
		if c != nil {
			c.Close()
			delete(s.connections, c)
		}
	}
	s.senders -= senders
	if s.served && s.senders == 0 && len(s.connections) == 0 {
		offer(s.Idle, struct{}{})
	}
}

func offer[T any](to chan<- T, value T) {
	select {
	case to <- value:
	default:
	}
}

// greet reads a connection up to its first mesh, unless it has to wait for other ranks.
func (s *Server) greet(c *connection, show func(*Sender)) {
	connections := []*connection{c}
	rank, ranks, err := c.reader.Rank()
	if err == nil && ranks > 0 {
		connections = s.gather(c, rank, ranks)
		if connections == nil {
			return
		}
	}
	var sender *Sender
	if err == nil {
		sender, err = s.newSender(connections)
	}
	if err == nil {
		show(sender)
		return
	}
	if !errors.Is(err, io.EOF) && !errors.Is(err, net.ErrClosed) {
		s.Say(err.Error())
	}
	s.release(connections, 0)
}
