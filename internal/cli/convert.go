package cli

import (
	"fmt"
	"strconv"

	"fevis/internal/export"
	"fevis/scene/mesh"
)

func (s *session) convert(args []string) error {
	var options export.Options
	flags := newFlags()
	flags.Func("linear", "", func(word string) (err error) {
		if options.Linear, err = strconv.Atoi(word); err != nil || options.Linear < 1 || options.Linear > export.MaxLinear {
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
	in, err := s.load(flags)
	if err != nil {
		return err
	}
	options.Inputs, options.Fields = in.Files, in.Mesh.Fields
	if flags.field != "" || flags.component != -1 {
		options.Fields = []*mesh.Field{in.field}
	}
	warnings, err := export.Write(output, in.Mesh, options)
	for _, warning := range warnings {
		s.warn(output + ": " + warning)
	}
	return err
}
