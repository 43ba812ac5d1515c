package cli

import (
	"fmt"
	"slices"
	"strconv"

	"fevis/internal/writers/export"
	"fevis/scene/mesh"
)

func (s *session) convert(args []string) error {
	var linear int
	flags := newFlags()
	flags.Func("linear", "", func(word string) (err error) {
		if linear, err = strconv.Atoi(word); err != nil || linear < 1 || linear > export.MaxLinear {
			return fmt.Errorf("give a whole number from 1 to %d", export.MaxLinear)
		}
		return nil
	})
	words, err := flags.parse(args)
	if err != nil {
		return err
	}
	if len(words) != 1 {
		return usagef("convert takes one mesh and one output file; give a solution with -g")
	}
	output := words[0]
	if err := export.CheckName(output); err != nil {
		return usageError{err}
	}
	write := s.convertWhole
	if flags.ranks != 0 && export.IsParallel(output) {
		write = s.convertRanks
	}
	warnings, err := write(flags, output, linear)
	for _, warning := range warnings {
		s.warn(output + ": " + warning)
	}
	return err
}

func (f *flags) exportOptions(in input, linear int) export.Options {
	options := export.Options{Fields: in.Mesh.Fields, Linear: linear, Inputs: in.Inputs()}
	if f.field != "" || f.component != -1 {
		options.Fields = []*mesh.Field{in.field}
	}
	return options
}

func (s *session) convertWhole(f *flags, output string, linear int) (warnings []string, err error) {
	in, err := s.load(f)
	if err != nil {
		return nil, err
	}
	return export.Write(output, in.Mesh, f.exportOptions(in, linear))
}

// convertRanks writes a piece for each rank, and has only one in memory at a time.
func (s *session) convertRanks(f *flags, output string, linear int) (warnings []string, err error) {
	ranks, err := f.perRank()
	if err != nil {
		return nil, err
	}
	warnings, err = export.WritePieces(output, ranks.Count, func(rank int) (_ *mesh.Mesh, _ export.Options, err error) {
		var in input
		if in.Document, err = ranks.OpenRank(rank); err != nil || in.Mesh.Len() == 0 {
			return nil, export.Options{}, err
		}
		if in.Document, err = f.step.pick(in.Document); err != nil {
			return nil, export.Options{}, err
		}
		for _, warning := range in.Warnings {
			s.warn(warning)
		}
		values := in.Mesh.PerElement(slices.Repeat([]float64{float64(rank)}, in.Mesh.Len()), 1)
		in.Mesh.Fields = append(in.Mesh.Fields, &mesh.Field{Name: "rank", Components: 1, Values: values, Auxiliary: true})
		err = in.choose(f.field, f.component)
		return in.Mesh, f.exportOptions(in, linear), err
	})
	if err != nil {
		return nil, err
	}
	if next, err := ranks.OpenRank(ranks.Count); err == nil {
		warnings = append(warnings, fmt.Sprintf("only %d ranks are written, but %s exists too", ranks.Count, next.Name))
	}
	return warnings, nil
}
