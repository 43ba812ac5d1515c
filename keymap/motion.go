package keymap

import (
	"errors"
	"math"
	"strings"
	"time"

	"gonum.org/v1/gonum/spatial/r3"
)

// A spin turns the model by so many degrees a second: about its own z axis, and about an axis of the picture.
type spin struct {
	upright float64
	free    r3.Vec
}

const (
	// spinStep is GLVis's 0.2 degrees a frame, at its 100 frames a second.
	spinStep    = 20
	fastestSpin = 2000
	// recordedFrame is the time from one frame of a recording to the next, however long they take to write.
	recordedFrame = time.Second / 25
)

var motionCommands = []command{
	{
		name: "spin", arguments: "[DEGREES|more|less]", help: "Spin about z by so many degrees a second; alone, start or stop that", run: setSpin,
		state: func(s *Session) string {
			if s.spin == (spin{}) {
				return "off"
			}
			return withDigits(3, s.spin.upright+r3.Norm(s.spin.free)) + "°/s"
		},
	},
	toggle("record", "Write each frame of a spin or of a turning phase to the next free fevis_m0001.png; 25 make a second", offOn,
		func(s *Session) *bool { return &s.recording }).apartFromPicture(),
}

// An Output is a kind of file that a session can write, beside a screenshot.
type Output int

const (
	MovieFrame Output = iota
	Model
	Page
)

func exporting(name, help string, output Output) command {
	return command{name: name, arguments: "[FILE]", help: help, run: func(s *Session, args []string) error {
		if len(args) > 1 {
			return errArguments
		}
		return s.export(output, strings.Join(args, ""))
	}}
}

func (s *Session) export(output Output, path string) error {
	if s.Export == nil {
		return errors.New("files cannot be written from here")
	}
	path, err := s.Export(output, path)
	if err == nil {
		s.Message = "wrote " + path
	}
	return err
}

func limitedSpin(speed float64) float64 { return min(max(speed, -fastestSpin), fastestSpin) }

func setSpin(s *Session, args []string) error {
	var speed float64
	switch word := strings.Join(args, " "); word {
	case "":
		speed = spinStep * float64(index(s.spin == spin{}))
	case "more", "less":
		speed = (math.Round(s.spin.upright/spinStep) + float64(2*index(word == "more")-1)) * spinStep
	default:
		x, err := parseNumbers(args, 1)
		if err != nil {
			return err
		}
		speed = x[0]
	}
	s.setSpin(spin{upright: limitedSpin(speed)})
	return nil
}

// setSpin ends a recording if the picture comes to rest.
func (s *Session) setSpin(to spin) {
	s.spin = to
	s.recording = s.recording && s.Animated()
}

// Animated reports whether the picture changes by itself, so that Animate should be called for each frame.
func (s *Session) Animated() bool { return s.phaseTurns() || s.spin != (spin{}) }

// Animate lets some time pass.
func (s *Session) Animate(elapsed time.Duration) (err error) {
	if s.recording {
		elapsed, err = recordedFrame, s.export(MovieFrame, "")
		s.recording = err == nil
	}
	if s.spin.upright != 0 {
		s.Scene.Camera.TurnModel(s.spin.upright*elapsed.Seconds(), axes["z"])
	}
	if speed := r3.Norm(s.spin.free); speed > 0 {
		s.Scene.Camera.Turn(speed*elapsed.Seconds(), s.spin.free)
	}
	if s.phaseTurns() {
		err = errors.Join(err, s.turnPhase(elapsed))
	}
	return err
}
