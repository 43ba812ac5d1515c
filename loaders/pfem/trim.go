package pfem

import "slices"

// trimCoordinates drops, in place, the trailing coordinates that are zero everywhere.
func trimCoordinates(points []float64, dim int) (coordinates []float64, spaceDim int) {
	spaceDim = dim
	for i, x := range points {
		if x != 0 {
			spaceDim = max(spaceDim, i%3+1)
		}
	}
	coordinates = points[:0]
	for point := range slices.Chunk(points, 3) {
		coordinates = append(coordinates, point[:spaceDim]...)
	}
	return coordinates, spaceDim
}
