// Package stream reads what GLVis reads besides files: the messages of a solver, live
// or saved, and scripts. The keywords and their arguments are those of GLVis 4.5.
package stream

import (
	"fevis/loaders/internal/input"
	"fevis/loaders/mfem"
	"fevis/scene/mesh"
)

// A Message is a mesh, a command, or a mesh and then a command.
type Message struct {
	Place   string     // the stream's name and the line, for errors
	Mesh    *mesh.Mesh // with the solution, if there is one, as its first field
	Command []string   // a name and arguments
	// Text is the message as it was sent, in one piece for each rank.
	Text [][]byte

	rank, ranks int // ranks is 0 unless the mesh is one rank's part
}

// A form says what follows the keyword of a mesh.
type form struct {
	solution  bool // a grid function or a quadrature function
	perVertex int  // or so many numbers for each vertex
	keys      bool
}

const rawPatches = "raw_scalar_2d"

var forms = map[string]form{
	"mesh": {}, "solution": {solution: true}, "quadrature": {solution: true}, rawPatches: {},
	"fem2d_data": {perVertex: 1}, "vfem2d_data": {perVertex: 2}, "vfem2d_data_keys": {perVertex: 2, keys: true},
	"fem3d_data": {perVertex: 1}, "vfem3d_data": {perVertex: 3}, "vfem3d_data_keys": {perVertex: 3, keys: true},
	"fem2d_gf_data": {solution: true}, "fem2d_gf_data_keys": {solution: true, keys: true},
	"fem3d_gf_data": {solution: true}, "fem3d_gf_data_keys": {solution: true, keys: true},
	"vfem2d_gf_data": {solution: true}, "vfem2d_gf_data_keys": {solution: true, keys: true},
	"vfem3d_gf_data": {solution: true}, "vfem3d_gf_data_keys": {solution: true, keys: true},
}

// MaxRanks is the most ranks that a parallel run may have.
const MaxRanks = 4096

// HeadSize is the number of bytes that Sniff needs.
const HeadSize = 64

// Sniff reports whether a text starts as a stream does.
func Sniff(head []byte) bool {
	s := (&input.File{Data: head}).Scan()
	s.Comment = '#'
	keyword := s.Word()
	_, isForm := forms[keyword]
	return keyword == "parallel" || keyword == rawPatches || isForm && (s.AtEnd() || s.Accept("MFEM"))
}

func isKeyword(word string) bool {
	_, isForm := forms[word]
	_, isCommand := streamCommands[word]
	return isForm || isCommand || word == "parallel"
}

// readRank reads the numbers after "parallel".
func readRank(s *input.Scanner) (rank, ranks int) {
	ranks = s.Between("the number of ranks", 1, MaxRanks)
	return s.Between("the rank", 0, ranks-1), ranks
}

// readMessage reads what follows a keyword.
func readMessage(t *text, keyword string) (message Message) {
	s := t.Scanner
	if pattern, isCommand := streamCommands[keyword]; isCommand {
		return Message{Command: t.command(keyword, pattern)}
	}
	if keyword == "parallel" {
		message.rank, message.ranks = readRank(s)
		keyword = s.Word()
	}
	f, isForm := forms[keyword]
	switch {
	case !isForm:
		s.Unexpected(`"solution" or "mesh"`, keyword)
	case keyword == rawPatches:
		message.Mesh = readPatches(s)
	default:
		message.Mesh = mfem.ReadEmbedded(s, f.solution)
	}
	m := message.Mesh
	if s.Err() != nil || m.Len() == 0 {
		return message
	}
	if f.perVertex > 0 {
		m.Fields = append(m.Fields, mfem.ReadVertexValues(s, m, f.perVertex))
	}
	for _, field := range m.Fields {
		field.Name = "solution"
	}
	if s.Comment = 0; f.keys {
		message.Command = t.command("keys", sharedCommands["keys"])
	} else if _, isNumber := input.ParseFloat([]byte(s.Peek())); isNumber {
		s.Word()
		s.Fail("there are more values than this mesh takes")
	}
	return message
}
