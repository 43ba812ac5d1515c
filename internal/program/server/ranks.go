package server

import (
	"fmt"
	"slices"
	"time"
)

// A run is the ranks of a parallel run that have come so far.
type run struct {
	ranks         []*connection
	missing       int
	late, tooLate *time.Timer
}

// gather adds a connection to the oldest run of its size that lacks its rank, as the protocol
// has nothing else to tell runs apart by. It returns the run's connections if that completes it.
func (s *Server) gather(c *connection, rank, ranks int) []*connection {
	s.lock.Lock()
	defer s.lock.Unlock()
	i := slices.IndexFunc(s.gathering, func(r *run) bool { return len(r.ranks) == ranks && r.ranks[rank] == nil })
	if i < 0 {
		r := &run{ranks: make([]*connection, ranks), missing: ranks}
		r.late = time.AfterFunc(s.Stall, func() { s.reportLate(r, c.name, false) })
		r.tooLate = time.AfterFunc(s.Ranks, func() { s.reportLate(r, c.name, true) })
		i, s.gathering = len(s.gathering), append(s.gathering, r)
	}
	r := s.gathering[i]
	r.ranks[rank] = c
	r.missing--
	if r.missing > 0 {
		r.tooLate.Reset(s.Ranks)
		return nil
	}
	r.late.Stop()
	r.tooLate.Stop()
	s.gathering = slices.Delete(s.gathering, i, i+1)
	return r.ranks
}

func (s *Server) reportLate(r *run, name string, drop bool) {
	s.lock.Lock()
	i := slices.Index(s.gathering, r)
	state := fmt.Sprintf("%d of %d ranks, such as rank %d", r.missing, len(r.ranks), slices.Index(r.ranks, nil))
	if i >= 0 && drop {
		s.gathering = slices.Delete(s.gathering, i, i+1)
	}
	s.lock.Unlock()
	switch {
	case i < 0:
	case drop:
		s.Say(name + ": dropped for want of " + state)
		s.release(r.ranks, 0)
	default:
		s.Say(name + ": waiting for " + state)
	}
}
