package cli

func (s *session) view(args []string) error {
	_, err := s.parseAndLoad(newFlags(), args)
	return err
}
