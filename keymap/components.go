package keymap

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fevis/scene"
	"fevis/scene/basis"
)

// The functions of a vector in the plane, in the order of GLVis's key.
var (
	planeFunctions     = []basis.Scalar{basis.Magnitude, scene.Direction, 0, 1, scene.Divergence, scene.Curl, scene.Anisotropy}
	planeFunctionNames = []string{"magnitude", "direction", "x", "y", "divergence", "curl", "anisotropy"}
)

var componentCommands = []command{
	{
		name: "component", arguments: "N|x|y|z|magnitude|direction|divergence|curl|anisotropy|next|previous", run: chooseComponent, current: componentName,
		help: "Colour by one component of the field, counted from 0, or in 2D by a function of its vectors",
	},
	numeric("vector_function", "", "Step through magnitude, direction, x, y, divergence, curl and anisotropy", func(s *Session, _ []float64) error {
		if !s.Scene.HasPlaneVectors() {
			return s.Do("component next")
		}
		return s.Do("component " + planeFunctionNames[(slices.Index(planeFunctions, s.Scene.Component)+1)%len(planeFunctions)])
	}),
}

func componentName(s *Session) string {
	if c := s.Scene.Component; c < 0 {
		return planeFunctionNames[slices.Index(planeFunctions, c)]
	}
	return fmt.Sprint(s.Scene.Component)
}

func chooseComponent(s *Session, args []string) error {
	field := s.Scene.Field()
	if field == nil || field.Components == 1 {
		return errors.New("there is no field with several components")
	}
	word := strings.Join(args, " ")
	c, err := strconv.Atoi(word)
	if named := slices.Index(planeFunctionNames, word); named >= 0 {
		c = int(planeFunctions[named])
	} else if word == "z" {
		c = 2
	} else if to, relative := position(args, int(max(s.Scene.Component, basis.Magnitude))+1, field.Components+1); relative {
		c = to - 1
	} else if err != nil || c < 0 {
		return errArguments
	}
	if c >= field.Components {
		return fmt.Errorf("the components of %q are numbered 0 to %d", field.Name, field.Components-1)
	} else if basis.Scalar(c) < basis.Magnitude && !s.Scene.HasPlaneVectors() {
		return fmt.Errorf("the %s needs a vector field on a flat 2D mesh", word)
	}
	s.Scene.Component = basis.Scalar(c)
	return nil
}
