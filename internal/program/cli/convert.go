package cli

import (
	"fmt"

	"fevis/internal/program/commandline"
	"fevis/internal/writers/export"
	"fevis/loaders"
	"fevis/scene/mesh"
)

func (s *session) convert(line *commandline.Line) error {
	if err := export.CheckName(line.Output); err != nil {
		return commandline.UsageError{Err: err}
	}
	request, write := line.Inputs[0].Request, s.convertWhole
	if request.Ranks != 0 && export.IsParallel(line.Output) {
		write = s.convertRanks
	}
	warnings, err := write(request, line.Output, line.Linear)
	for _, warning := range warnings {
		s.warn(line.Output + ": " + warning)
	}
	return err
}

func exportOptions(r loaders.Request, in loaders.Opened, linear int) export.Options {
	options := export.Options{Fields: in.Mesh.Fields, Linear: linear, Inputs: in.Inputs()}
	if r.NamesField() || r.Component != -1 {
		options.Fields = []*mesh.Field{in.Field}
	}
	return options
}

func (s *session) convertWhole(r loaders.Request, output string, linear int) (warnings []string, err error) {
	in, err := s.open(r)
	if err != nil {
		return nil, err
	}
	return export.Write(output, in.Mesh, exportOptions(r, in, linear))
}

// convertRanks writes a piece for each rank, and has only one in memory at a time.
func (s *session) convertRanks(r loaders.Request, output string, linear int) (warnings []string, err error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	warnings, err = export.WritePieces(output, r.Ranks, func(rank int) (*mesh.Mesh, export.Options, error) {
		in, err := r.OpenRank(rank)
		if err != nil || in.Mesh.Len() == 0 {
			return nil, export.Options{}, err
		}
		for _, warning := range in.Warnings {
			s.warn(warning)
		}
		return in.Mesh, exportOptions(r, in, linear), nil
	})
	if err != nil {
		return nil, err
	}
	if next, err := r.OpenRank(r.Ranks); err == nil {
		warnings = append(warnings, fmt.Sprintf("only %d ranks are written, but %s exists too", r.Ranks, next.Name))
	}
	return warnings, nil
}
