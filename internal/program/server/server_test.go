package server

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/stream"
	"fevis/scene/basis"
)

// solution is a constant on the segment from x = left.
func solution(left, value int) string {
	return fmt.Sprintf("solution\nMFEM mesh v1.0\ndimension 1\nelements 1\n1 1 0 1\nboundary 0\nvertices 2 1\n%d %d\n"+
		"FiniteElementSpace\nFiniteElementCollection: L2_1D_P0\nVDim: 1\nOrdering: 0\n%d\n", left, left+1, value)
}

func part(ranks, rank, value int) string {
	return fmt.Sprintf("parallel %d %d\n", ranks, rank) + solution(rank, value)
}

type fixture struct {
	*Server
	t       *testing.T
	senders chan *Sender
	said    chan string
}

func serve(t *testing.T, adjust func(*Server)) *fixture {
	s, err := Listen("", 0)
	require.NoError(t, err)
	t.Cleanup(s.Close)
	f := &fixture{s, t, make(chan *Sender, 100), make(chan string, 100)}
	s.Say = func(message string) { offer(f.said, message) }
	if adjust != nil {
		adjust(s)
	}
	s.Serve(func(sender *Sender) { f.senders <- sender })
	return f
}

func (f *fixture) send(text string) net.Conn {
	conn, err := net.Dial("tcp", f.Addresses()[0])
	require.NoError(f.t, err)
	f.t.Cleanup(func() { conn.Close() })
	_, err = io.WriteString(conn, text)
	require.NoError(f.t, err)
	return conn
}

// hears waits until the server says something.
func (f *fixture) hears(want string) {
	for said := ""; !strings.Contains(said, want); {
		select {
		case said = <-f.said:
		case <-time.After(time.Minute):
			require.Fail(f.t, "the server did not say "+want)
		}
	}
}

func summary(message stream.Message) string {
	if message.Mesh == nil {
		return strings.Join(message.Command, " ")
	}
	var values []float64
	var b basis.Bezier
	for e := range message.Mesh.Len() {
		message.Mesh.Fields[0].Values(e, &b)
		values = append(values, b.Coef[0])
	}
	return fmt.Sprint(values)
}

func rest(next func() (stream.Message, error)) (messages []string, err error) {
	for {
		message, err := next()
		if errors.Is(err, io.EOF) {
			return messages, nil
		} else if err != nil {
			return messages, err
		}
		messages = append(messages, summary(message))
	}
}

func all(sender *Sender) ([]string, error) {
	defer sender.Close()
	messages, err := rest(sender.Next)
	return append([]string{summary(sender.First)}, messages...), err
}

func TestItListensOnLoopbackOnly(t *testing.T) {
	f := serve(t, nil)
	port := f.listeners[0].Addr().(*net.TCPAddr).Port
	for _, listener := range f.listeners {
		address := listener.Addr().(*net.TCPAddr)
		assert.True(t, address.IP.IsLoopback())
		assert.Equal(t, port, address.Port)
		conn, err := net.Dial("tcp", address.String())
		require.NoError(t, err)
		io.WriteString(conn, solution(0, 7))
		assert.Equal(t, "[7]", summary((<-f.senders).First))
		conn.Close()
	}
	_, err := Listen("", port)
	assert.ErrorContains(t, err, "is in use")
}

func TestTheCorpusInOddChunks(t *testing.T) {
	if os.Getenv("FEVIS_CORPUS") == "" {
		t.Skip("FEVIS_CORPUS is not set")
	}
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("FEVIS_CORPUS"), "streams", "*.saved"))
	require.NotEmpty(t, paths)
	f := serve(t, nil)
	for _, path := range paths {
		want, err := rest(stream.Open(path).Next)
		require.NoError(t, err)
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		conn := f.send("")
		go func() {
			defer conn.Close()
			for random := rand.New(rand.NewPCG(1, 2)); len(data) > 0; {
				n := min(1+2*random.IntN(2000), len(data))
				conn.Write(data[:n])
				if data = data[n:]; random.IntN(100) == 0 {
					time.Sleep(10 * time.Millisecond)
				}
			}
		}()
		got, err := all(<-f.senders)
		assert.NoError(t, err)
		assert.True(t, assert.ObjectsAreEqual(want, got), path)
	}
}

func TestRanksInAnyOrderMakeOneSceneAndARecording(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("glvis-saved.0001", nil, 0o600))
	f := serve(t, func(s *Server) { s.Record = true })
	for _, rank := range []int{2, 0, 1} {
		f.send(part(3, rank, rank) + "keys m\n" + part(3, rank, 10+rank) + "zoom 2\n").Close()
	}
	sender := <-f.senders
	assert.Len(t, sender.First.Mesh.Skin(), 2)
	got, err := all(sender)
	assert.NoError(t, err)
	assert.Equal(t, []string{"[0 1 2]", "keys m", "[10 11 12]", "zoom 2"}, got)
	<-f.Idle

	recorded, err := rest(stream.Open("glvis-saved.0002").Next)
	assert.NoError(t, err)
	assert.Equal(t, got, recorded)
}

func TestARankThatEndsEarly(t *testing.T) {
	f := serve(t, nil)
	f.send(part(2, 1, 1)).Close()
	f.send(part(2, 0, 0) + part(2, 0, 5))
	got, err := all(<-f.senders)
	assert.Equal(t, []string{"[0 1]"}, got)
	assert.ErrorContains(t, err, "rank 1 has ended, but rank 0 goes on")
}

func TestARunThatLacksARankIsDropped(t *testing.T) {
	f := serve(t, func(s *Server) { s.Stall, s.Ranks = time.Millisecond, 500*time.Millisecond })
	conn := f.send(part(2, 0, 0))
	f.hears("connection 1: dropped for want of 1 of 2 ranks, such as rank 1")
	_, err := conn.Read(make([]byte, 1))
	assert.Error(t, err)
}

func TestBrokenAndStalledSendersHoldUpNoOther(t *testing.T) {
	f := serve(t, func(s *Server) { s.Stall = 10 * time.Millisecond })
	f.send("")
	f.send("GET / HTTP/1.1\r\n")
	f.hears(`expected "solution" or "mesh", found "GET"`)

	cut := solution(0, 1) + solution(0, 2)[:60]
	conn := f.send(cut)
	stalled := <-f.senders
	ended := make(chan error)
	go func() {
		got, err := all(stalled)
		assert.Equal(t, []string{"[1]"}, got)
		ended <- err
	}()
	assert.Contains(t, <-stalled.Notices, "the sender has stalled")

	f.send(solution(0, 3)).Close()
	got, err := all(<-f.senders)
	assert.NoError(t, err)
	assert.Equal(t, []string{"[3]"}, got)

	conn.Close()
	assert.ErrorContains(t, <-ended, "connection 3:")
}

func TestThirtyTwoSendersAtOnce(t *testing.T) {
	f := serve(t, nil)
	var connections []net.Conn
	for i := range 32 {
		connections = append(connections, f.send(solution(0, i)))
	}
	var readers sync.WaitGroup
	for range connections {
		sender := <-f.senders
		readers.Go(func() {
			got, err := all(sender)
			assert.NoError(t, err)
			assert.Equal(t, []string{got[0], got[0]}, got)
		})
	}
	for i, conn := range connections {
		io.WriteString(conn, solution(0, i))
		conn.Close()
	}
	readers.Wait()
	<-f.Idle
}

func TestLimits(t *testing.T) {
	f := serve(t, func(s *Server) { s.Senders = 1 })
	f.send(solution(0, 1))
	first := <-f.senders
	f.send(solution(0, 2))
	f.hears("connection 2: refused: the limit is 1 scenes")
	first.Close()
	f.send(solution(0, 3))
	assert.Equal(t, "[3]", summary((<-f.senders).First))

	f = serve(t, func(s *Server) { s.Connections = 1 })
	f.send("")
	f.send("")
	f.hears("connection 2: refused: the limit is 1 connections")
}

func TestAFastSenderIsSlowedAndMemoryStaysFlat(t *testing.T) {
	const steps = 1000
	padding := []byte("\n#" + strings.Repeat("x", 100_000) + "\n")
	f := serve(t, nil)
	conn := f.send(solution(0, 0))
	sent := make(chan struct{})
	go func() {
		defer close(sent)
		for i := range steps { // without copies of the padding, which would count towards the heap
			keyword, rest, _ := strings.Cut(solution(0, i), "\n")
			io.WriteString(conn, keyword)
			conn.Write(padding)
			io.WriteString(conn, rest)
		}
	}()
	sender := <-f.senders
	defer sender.Close()
	heap := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	before := heap()
	for i := range steps {
		message, err := sender.Next()
		require.NoError(t, err)
		require.Equal(t, fmt.Sprint([]int{i}), summary(message))
		if i%100 == 0 {
			require.Less(t, heap()-before, 5<<20)
		}
		if i == 100 {
			select {
			case <-sent:
				require.Fail(t, "the sender got 90 MB ahead")
			default:
			}
		}
	}
}
