package loaders

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"fevis/loaders/internal/pieces"
	"fevis/scene/mesh"
)

// Ranks names the files that the ranks of a parallel run wrote, such as
// mesh.000000, mesh.000001 and sol.000000, sol.000001.
type Ranks struct {
	// Mesh and Solution are the paths up to the dot before the rank. Solution may
	// be empty, and either may be a pattern, which makes a series.
	Mesh, Solution string
	Count          int
	Digits         int // to which a rank is padded with zeros
}

func (r Ranks) path(prefix string, rank int) string {
	return fmt.Sprintf("%s.%0*d", prefix, r.Digits, rank)
}

// OpenRank reads one rank's mesh and solution, and keeps nothing. A rank may
// be empty: its mesh then has no elements and no fields.
func (r Ranks) OpenRank(rank int) (*Document, error) {
	path := r.path(r.Mesh, rank)
	var solution string
	if r.Solution != "" {
		solution = r.path(r.Solution, rank)
	}
	d, err := OpenWith(path, solution, "")
	if errors.Is(err, errNoElements) {
		return &Document{Name: path, Mesh: new(mesh.Mesh), Files: []string{path}}, nil
	}
	return d, err
}

// Open reads all ranks, several at a time, and joins them into one mesh with
// the auxiliary field "rank".
func (r Ranks) Open() (*Document, error) {
	ranks, err := pieces.ReadAll(r.Count, r.OpenRank)
	if err != nil {
		return nil, err
	}
	d, err := r.join(ranks, nil)
	if err != nil {
		return nil, err
	}
	for _, rank := range ranks {
		if d.Times == nil {
			d.Times = rank.Times
		}
	}
	for _, rank := range ranks {
		if rank.Mesh.Len() > 0 && len(rank.Times) != len(d.Times) {
			return nil, fmt.Errorf("%s: this rank has %d steps, but another has %d", rank.Name, max(len(rank.Times), 1), len(d.Times))
		}
	}
	if _, err := os.Stat(r.path(r.Mesh, r.Count)); err == nil {
		d.Warnings = append(d.Warnings, fmt.Sprintf("%s: this file exists too, but the count of ranks is %d", r.path(r.Mesh, r.Count), r.Count))
	}
	var shared *mesh.Mesh
	if !isPattern(r.path(r.Mesh, 0)) {
		shared = d.Mesh.WithFields(nil)
	}
	d.readStep = func(i int) (*Document, error) {
		steps, err := pieces.ReadAll(len(ranks), func(rank int) (*Document, error) {
			if ranks[rank].Mesh.Len() == 0 {
				return ranks[rank], nil
			}
			return ranks[rank].Step(i)
		})
		if err != nil {
			return nil, err
		}
		return r.join(steps, shared)
	}
	return d, nil
}

// join makes one document of the ranks'. If their meshes are joined already, as shared, it joins only their fields.
func (r Ranks) join(ranks []*Document, shared *mesh.Mesh) (d *Document, err error) {
	d = &Document{Name: r.Mesh}
	var parts []*mesh.Mesh
	for _, rank := range ranks {
		parts, d.Format = append(parts, rank.Mesh), cmp.Or(d.Format, rank.Format)
		d.Warnings, d.Files = append(d.Warnings, rank.Warnings...), append(d.Files, rank.Files...)
		d.stepFiles = append(d.stepFiles, rank.stepFiles...)
	}
	if shared == nil {
		d.Mesh, err = pieces.JoinRanks(parts)
	} else {
		d.Mesh = shared.WithFields(nil)
		d.Mesh.Fields, err = pieces.RankFields(parts)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.Mesh, err)
	}
	return d, nil
}
