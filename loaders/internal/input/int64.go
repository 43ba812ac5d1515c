package input

import "strconv"

// Int64 returns the next word as a whole number that fits 64 bits.
func (s *Scanner) Int64(what string) int64 {
	word := s.next()
	var n int64
	plain := len(word) > 0 && len(word) <= 18
	for _, c := range word {
		plain = plain && c-'0' <= 9
		n = n*10 + int64(c-'0')
	}
	if plain {
		return n
	}
	n, err := strconv.ParseInt(string(word), 10, 64)
	if err != nil {
		s.Unexpected(what, string(word))
		return 0
	}
	return n
}
