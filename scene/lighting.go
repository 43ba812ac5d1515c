package scene

// Lighting is a Blinn-Phong model with distant lights that move with the eye.
type Lighting struct {
	Ambient, Shininess float32
	Lights             []Light // none means unlit
}

// A Light's Specular includes the material's specular colour.
type Light struct{ Direction, Diffuse, Specular [3]float32 }

// Materials is the number of lighting set-ups.
const Materials = len(lightings)

func grey(level float32) [3]float32 { return [3]float32{level, level, level} }

// lightings look like GLVis's five: glossy, satin, matt, golden highlights, and three coloured lamps.
var lightings = [...]Lighting{
	{0.3, 100, []Light{{[3]float32{1, 1, 1}, grey(0.9), grey(0.8)}}},
	{0.5, 20, []Light{{[3]float32{1, 1, 2}, grey(0.5), grey(0.8)}}},
	{0.5, 1, []Light{{[3]float32{0, 0, 1}, grey(0.5), grey(0)}}},
	{0.5, 51.2, []Light{{[3]float32{0, 0, 1}, grey(0.7), [3]float32{0.377, 0.333, 0.22}}}},
	{0.5, 1, []Light{
		{[3]float32{1, 0, 1}, [3]float32{0.4, 0, 0}, grey(0.03)},
		{[3]float32{1, 1, 1}, [3]float32{0, 0.4, 0}, grey(0.03)},
		{[3]float32{0, 1, 1}, [3]float32{0, 0, 0.4}, grey(0.03)},
	}},
}
