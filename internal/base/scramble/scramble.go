// Package scramble turns numbers into hashes that are the same in every run.
package scramble

// Bits is the finaliser of SplitMix64 (Steele, Lea and Flood, 2014), with 1 added so that 0 does not stay 0.
func Bits(x uint64) uint64 {
	x = (x ^ x>>30 + 1) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
