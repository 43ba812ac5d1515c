package loaders

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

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
	return new(Library).openRank(r, r.solutions(), rank)
}

func (r Ranks) solutions() []Solution {
	if r.Solution == "" {
		return nil
	}
	return []Solution{{Path: r.Solution}}
}

// openRank is OpenRank with any number of solutions in the place of r's.
func (l *Library) openRank(r Ranks, solutions []Solution, rank int) (*Document, error) {
	path := r.path(r.Mesh, rank)
	d, err := l.openWith(path, planSolutions(solutions, "", r.path("", rank)))
	if errors.Is(err, errNoElements) {
		return &Document{Name: path, Mesh: new(mesh.Mesh), Files: []string{path}}, nil
	}
	return d, err
}

// Open reads all ranks, several at a time, and joins them into one mesh with
// the auxiliary field "rank".
func (r Ranks) Open() (*Document, error) { return new(Library).openRanks(r, r.solutions()) }

func (l *Library) openRanks(r Ranks, solutions []Solution) (*Document, error) {
	ranks, err := pieces.ReadAll(r.Count, func(rank int) (*Document, error) { return l.openRank(r, solutions, rank) })
	if err != nil {
		return nil, err
	}
	d, err := l.join(r, ranks)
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
		return l.join(r, steps)
	}
	return d, nil
}

// A joinedMesh is the meshes of some ranks as one, without fields.
type joinedMesh struct {
	parts  []*mesh.Mesh
	whole  *mesh.Mesh
	common common
}

// joinedFields are the fields of some ranks, each as one field of their joinedMesh.
type joinedFields struct {
	parts  []*mesh.Mesh
	fields []*mesh.Field
}

// join makes one document of the ranks'. It reuses what a document that is still in use has joined from the same parts.
func (l *Library) join(r Ranks, ranks []*Document) (*Document, error) {
	d := &Document{Name: r.Mesh}
	var parts []*mesh.Mesh
	for _, rank := range ranks {
		parts, d.Format = append(parts, rank.Mesh), cmp.Or(d.Format, rank.Format)
		d.Warnings, d.Files = append(d.Warnings, rank.Warnings...), append(d.Files, rank.Files...)
		d.stepFiles = append(d.stepFiles, rank.stepFiles...)
		d.holds = append(d.holds, rank.holds...)
	}
	joined, err := l.joinedMeshes.find(
		func(j *joinedMesh) bool { return slices.EqualFunc(j.parts, parts, (*mesh.Mesh).SameElements) },
		func() (*joinedMesh, error) { return joinMeshes(parts) })
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.Mesh, err)
	}
	fields, err := joined.common.joinedFields.find(
		func(j *joinedFields) bool { return slices.EqualFunc(j.parts, parts, sameFields) },
		func() (*joinedFields, error) {
			fields, err := pieces.RankFields(parts)
			return &joinedFields{parts, fields}, err
		})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.Mesh, err)
	}
	d.Mesh, d.common = joined.whole.WithFields(slices.Clone(fields.fields)), &joined.common
	d.holds = append(d.holds, joined, fields)
	return d, nil
}

func sameFields(a, b *mesh.Mesh) bool { return slices.Equal(a.Fields, b.Fields) }

func joinMeshes(parts []*mesh.Mesh) (*joinedMesh, error) {
	whole, err := pieces.JoinRanks(parts)
	if err != nil {
		return nil, err
	}
	joined := &joinedMesh{whole: whole.WithFields(nil)}
	for _, part := range parts {
		joined.parts = append(joined.parts, part.WithFields(nil))
	}
	return joined, nil
}
