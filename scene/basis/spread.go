package basis

// Spread returns the nodes that NewInterpolation would use, without the cost of its matrices.
func Spread(shape Shape, line []float64) []Point { return SpaceOf(shape, len(line)-1).nodes(line) }
