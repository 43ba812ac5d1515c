package stream

import (
	"errors"
	"fmt"
	"io"

	"fevis/loaders/internal/pieces"
	"fevis/scene/mesh"
)

// join makes one message of those that the ranks sent for a step, in any order.
func join(parts []Message) (Message, error) {
	whole := Message{Place: parts[0].Place}
	meshes, fields := make([]*mesh.Mesh, len(parts)), map[string]bool{}
	for _, part := range parts {
		switch {
		case part.ranks != len(parts):
			return whole, fmt.Errorf(`%s: expected "parallel %d" and a rank before this mesh`, part.Place, len(parts))
		case meshes[part.rank] != nil:
			return whole, fmt.Errorf("%s: rank %d comes twice", part.Place, part.rank)
		case part.Mesh.Len() > 0:
			fields[kindOf(part.Mesh)] = true
		}
		if len(fields) > 1 {
			return whole, fmt.Errorf("%s: rank %d sends another kind of data than the others", part.Place, part.rank)
		}
		if meshes[part.rank], whole.Text = part.Mesh, append(whole.Text, part.Text...); part.Command != nil {
			whole.Command = part.Command
		}
	}
	var err error
	if whole.Mesh, err = pieces.JoinRanks(meshes); err != nil {
		err = fmt.Errorf("%s: %w", whole.Place, err)
	}
	return whole, err
}

func kindOf(m *mesh.Mesh) string {
	if len(m.Fields) == 0 {
		return "mesh"
	}
	return fmt.Sprint(m.Fields[0].Kind)
}

// A Group reads the streams of a parallel run as one. The commands are those of rank 0.
type Group struct {
	first  *Reader
	others []chan outcome
	done   chan struct{}
}

type outcome struct {
	Message
	err error
}

// NewGroup starts to read from each rank, in the order of their numbers. No rank gets more than a step ahead.
func NewGroup(ranks []*Reader) *Group {
	g := &Group{first: ranks[0], done: make(chan struct{})}
	for _, r := range ranks[1:] {
		meshes := make(chan outcome)
		g.others = append(g.others, meshes)
		go func() {
			defer close(meshes)
			for {
				message, err := r.nextMesh()
				if errors.Is(err, io.EOF) {
					return
				}
				select {
				case meshes <- outcome{message, err}:
				case <-g.done:
					return
				}
				if err != nil {
					return
				}
			}
		}()
	}
	return g
}

// Next returns the next message, or io.EOF once every rank has ended.
func (g *Group) Next() (Message, error) {
	message, err := g.first.nextPart()
	ended := errors.Is(err, io.EOF)
	if !ended && message.Mesh == nil {
		return message, err
	}
	parts := []Message{message}
	for i, meshes := range g.others {
		switch got, open := <-meshes; {
		case got.err != nil:
			return Message{}, got.err
		case open && ended:
			return Message{}, fmt.Errorf("%s: rank 0 has ended, but rank %d goes on", got.Place, i+1)
		case !open && !ended:
			return Message{}, fmt.Errorf("%s: rank %d has ended, but rank 0 goes on", message.Place, i+1)
		default:
			parts = append(parts, got.Message)
		}
	}
	if ended {
		return Message{}, io.EOF
	}
	return join(parts)
}

// Close lets the group's goroutines end, once their connections are closed too.
func (g *Group) Close() { close(g.done) }
