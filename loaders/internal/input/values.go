package input

// CountNonFinite returns how many values are NaN or infinite.
func CountNonFinite(values []float64) (count int) {
	for _, x := range values {
		if x-x != 0 {
			count++
		}
	}
	return count
}
