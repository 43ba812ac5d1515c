package keymap

import (
	"fmt"
	"slices"

	"fevis/internal/parts/command"
	"fevis/scene"
)

var isoCommands = table{
	fieldChoice("iso_field", "Choose the field of the isosurfaces and contours; shown is whatever is coloured",
		func(s *scene.Scene) *string { return &s.IsoField }, "real", isReal),
	{
		Name: "iso_steps", Help: "Cut the range into COUNT bands, and show a level POSITION fiftieths of the way up each, or for 0 none",
		Forms: forms{command.With2(command.Integer("POSITION", 0, scene.IsoPositions-1), command.Integer("COUNT", 1, scene.MaxIsoValues),
			func(s *Session, position, count int) error {
				s.Scene.Iso = scene.Iso{Position: position, Count: count}
				return nil
			})},
		Current: func(s *Session) []string { return integers(s.Scene.Iso.Position, s.Scene.Iso.Count) },
		Applies: func(s *Session) bool { return s.Scene.Iso.Position != 0 && len(s.Scene.Iso.Values) == 0 },
	},
	{
		Name: "iso", Help: "Show isosurfaces, or contours if the elements are not solids; the last four step through the range",
		Forms: forms{
			command.With(command.Repeated(command.Number("VALUE")), setIsoValues),
			command.Keyword("off", infallible(func(s *Session) { s.Scene.Iso = scene.Iso{Count: 1} })),
			command.With(upOrDown, moveIsoValues),
			command.With(moreOrFewer, countIsoValues),
		},
		Current: func(s *Session) []string { return orWord(command.Exactly(s.Scene.Iso.Values...), "off") },
		State:   isoState,
		Filling: func(s *Session) string { return command.Join(orWord(command.Exactly(s.Scene.IsoValues()...), "off")) },
	},
}

func isoState(s *Session) string {
	return command.Join(orWord(command.Rounded(4, s.Scene.IsoValues()...), "off"))
}

func setIsoValues(s *Session, values []float64) error {
	if len(values) > scene.MaxIsoValues {
		return fmt.Errorf("iso takes at most %d values", scene.MaxIsoValues)
	}
	s.Scene.Iso.Values = values
	return hintAtHiddenIsosurfaces(s)
}

func moveIsoValues(s *Session, step int) error {
	iso := &s.Scene.Iso
	iso.Values = slices.Clone(iso.Values)
	for i, value := range iso.Values {
		scale := s.Scene.IsoScale()
		iso.Values[i] = scale.At(scale.Share(value) + float64(step)/scene.IsoPositions)
	}
	iso.Position = min(max(iso.Position+step, 0), scene.IsoPositions-1)
	return hintAtHiddenIsosurfaces(s)
}

func countIsoValues(s *Session, step int) error {
	iso := &s.Scene.Iso
	iso.Values, iso.Count = nil, min(max(iso.Count+step, 1), scene.MaxIsoValues)
	if iso.Position == 0 {
		s.Message = fmt.Sprintf("iso: %d, which u shows", iso.Count)
	}
	return hintAtHiddenIsosurfaces(s)
}

func hintAtHiddenIsosurfaces(s *Session) error {
	isEnclosed := s.Scene.Solid() && s.Scene.Elements != scene.Hidden && s.Scene.Cut.Mode == scene.NoCut
	if isEnclosed && len(s.Scene.IsoValues()) > 0 {
		s.Message = "iso: " + isoState(s) + "; e hides the faces round it"
	}
	return nil
}
