package keymap

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"fevis/internal/parts/command"
	"fevis/scene"
	"fevis/scene/basis"
)

// The functions of a vector in the plane, in the order of GLVis's key, and z.
var (
	namedComponents = []basis.Scalar{basis.Magnitude, scene.Direction, 0, 1, scene.Divergence, scene.Curl, scene.Anisotropy, 2}
	componentNames  = []string{"magnitude", "direction", "x", "y", "divergence", "curl", "anisotropy", "z"}

	namedComponent    = command.Convert(command.Choice(componentNames...), func(i int) basis.Scalar { return namedComponents[i] })
	numberedComponent = command.Convert(command.Integer("N", 0, math.MaxInt32), func(n int) basis.Scalar { return basis.Scalar(n) })
)

var componentCommands = table{
	{
		Name: "component", Help: "Colour by one component of the field, counted from 0, or in 2D by a function of its vectors",
		Forms: forms{
			command.With(numberedComponent, chooseComponent),
			command.With(namedComponent, chooseComponent),
			command.With(nextOrPrevious, stepComponent),
		},
		Prepare: needsComponents,
		Current: func(s *Session) []string { return []string{componentName(s.Scene.Component)} },
	},
	action("vector_function", "Step through magnitude, direction, x, y, divergence, curl and anisotropy", func(s *Session) error {
		if !s.Scene.HasPlaneVectors() {
			return s.Do("component next")
		}
		inPlane := namedComponents[:len(namedComponents)-1]
		return s.Do("component " + componentNames[cyclicStep(slices.Index(inPlane, s.Scene.Component), 1, len(inPlane))])
	}),
}

func componentName(c basis.Scalar) string {
	if c < 0 {
		return componentNames[slices.Index(namedComponents, c)]
	}
	return fmt.Sprint(c)
}

func needsComponents(s *Session) error {
	field := s.Scene.Field()
	if field == nil || field.Components == 1 {
		return errors.New("there is no field with several components")
	}
	return nil
}

func chooseComponent(s *Session, c basis.Scalar) error {
	field := s.Scene.Field()
	switch {
	case field == nil:
		return needsComponents(s)
	case int(c) >= field.Components:
		return fmt.Errorf("the components of %q are numbered 0 to %d", field.Name, field.Components-1)
	case c < basis.Magnitude && !s.Scene.HasPlaneVectors():
		return fmt.Errorf("the %s needs a vector field on a flat 2D mesh", componentName(c))
	}
	s.Scene.Component = c
	return nil
}

// stepComponent goes through the magnitude, and then each component.
func stepComponent(s *Session, step int) error {
	if err := needsComponents(s); err != nil {
		return err
	}
	from := int(max(s.Scene.Component, basis.Magnitude) - basis.Magnitude)
	return chooseComponent(s, basis.Magnitude+basis.Scalar(cyclicStep(from, step, s.Scene.Field().Components+1)))
}
