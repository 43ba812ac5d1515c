package colour

import "slices"

// Lighting is a Blinn-Phong model with distant lights that move with the eye.
type Lighting struct {
	Ambient, Shininess float32
	Lights             []Light // none means unlit
	FirstIsNear        bool    // the first light's Direction is its position
}

// A Light's Specular includes the material's specular colour.
type Light struct{ Direction, Diffuse, Specular [3]float32 }

// A Lamp is where the first light is, in the eye's coordinates: at that point if
// the last number is not 0, or else far away in that direction. Zero leaves it to the material.
type Lamp [4]float64

// Lit returns the lighting of a material, which is below Materials, under a lamp.
func Lit(material int, lamp Lamp) Lighting {
	l := lightings[material]
	if lamp != (Lamp{}) {
		l.Lights, l.FirstIsNear = slices.Clone(l.Lights), lamp[3] != 0
		l.Lights[0].Direction = [3]float32{float32(lamp[0]), float32(lamp[1]), float32(lamp[2])}
	}
	return l
}

// Materials is the number of lighting set-ups.
const Materials = len(lightings)

func grey(level float32) [3]float32 { return [3]float32{level, level, level} }

// lightings look like GLVis's five: glossy, satin, matt, golden highlights, and three coloured lamps.
var lightings = [...]Lighting{
	{0.3, 100, []Light{{[3]float32{1, 1, 1}, grey(0.9), grey(0.8)}}, false},
	{0.5, 20, []Light{{[3]float32{1, 1, 2}, grey(0.5), grey(0.8)}}, false},
	{0.5, 1, []Light{{[3]float32{0, 0, 1}, grey(0.5), grey(0)}}, false},
	{0.5, 51.2, []Light{{[3]float32{0, 0, 1}, grey(0.7), [3]float32{0.377, 0.333, 0.22}}}, false},
	{0.5, 1, []Light{
		{[3]float32{1, 0, 1}, [3]float32{0.4, 0, 0}, grey(0.03)},
		{[3]float32{1, 1, 1}, [3]float32{0, 0.4, 0}, grey(0.03)},
		{[3]float32{0, 1, 1}, [3]float32{0, 0, 0.4}, grey(0.03)},
	}, false},
}
