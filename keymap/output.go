package keymap

import (
	"errors"
	"runtime"

	"fevis/internal/parts/command"
)

// An Output is a kind of file that a session can write, beside a screenshot.
type Output int

const (
	MovieFrame Output = iota
	Model
	Page
)

var optionalFile = command.Optional(command.Path("FILE"), "")

var outputCommands = ofWindow(table{
	{
		Name: "screenshot", Help: "Write a PNG, or by its ending a JPEG, GIF, TIFF, BMP or PDF; by default to the next free fevis_s01.png",
		Forms: forms{command.With(optionalFile, screenshot)},
	},
	action("snapshot", "Take a screenshot, or while the picture moves, start or stop recording", func(s *Session) error {
		if s.Animated() {
			return s.Do("record")
		}
		return s.Do("screenshot")
	}),
	exporting("gltf", "Write the faces and lines of the view as binary glTF, by default to the next free fevis_s01.glb", Model),
	exporting("pdf", "Write the picture as a PDF that holds an image of three times the size, by default to the next free fevis_s01.pdf", Page),
	action("share", "Print and copy the command line that draws the present picture", infallible(share)),
})

var errCannotWrite = errors.New("files cannot be written from here")

func screenshot(s *Session, path string) error {
	if s.Screenshot == nil {
		return errCannotWrite
	}
	return s.reportWritten(s.Screenshot(path))
}

func exporting(name, help string, output Output) entry {
	run := func(s *Session, path string) error { return s.export(output, path) }
	return entry{Name: name, Help: help, Forms: forms{command.With(optionalFile, run)}}
}

func (s *Session) export(output Output, path string) error {
	if s.Export == nil {
		return errCannotWrite
	}
	return s.reportWritten(s.Export(output, path))
}

func (s *Session) reportWritten(path string, err error) error {
	if err == nil {
		s.Message = "wrote " + path
	}
	return err
}

func share(s *Session) {
	line := command.ShellLine(runtime.GOOS, append([]string{"fevis"}, s.CommandLine()...))
	s.Message = line
	if s.Share != nil {
		s.Share(line)
		s.Message = "copied: " + line
	}
}
