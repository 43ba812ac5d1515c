package keymap

import (
	"errors"
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/command"
	"fevis/scene"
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

var motionCommands = table{
	{
		Name: "spin", Help: "Spin about z by so many degrees a second; alone, start or stop that",
		Forms: forms{
			command.With(command.Number("DEGREES"), spinUpright),
			command.With(moreOrLess, func(s *Session, steps int) error {
				return spinUpright(s, (math.Round(s.spin.upright/spinStep)+float64(steps))*spinStep)
			}),
			command.Bare(func(s *Session) error { return spinUpright(s, spinStep*float64(command.Index(s.spin == spin{}))) }),
		},
		State: func(s *Session) string {
			if s.spin == (spin{}) {
				return "off"
			}
			return withDigits(3, s.spin.upright+r3.Norm(s.spin.free)) + "°/s"
		},
	},
	command.Switch("record", "Write each frame of a spin or of a turning phase to the next free fevis_m0001.png; 25 make a second", offOn,
		func(s *Session) *bool { return &s.recording }).Command().OfWindow(),
}

func limitedSpin(speed float64) float64 { return min(max(speed, -fastestSpin), fastestSpin) }

func spinUpright(s *Session, speed float64) error {
	s.setSpin(spin{upright: limitedSpin(speed)})
	return nil
}

// A Motion is where a view's camera is and how it spins. Equal ones give the same view from then on.
type Motion struct {
	camera    scene.Camera
	spin      spin
	recording bool
}

// Motion returns the view's present camera and spin.
func (s *Session) Motion() Motion { return Motion{s.Scene.Camera, s.spin, s.recording} }

// IsRecorded reports whether each frame is written to a file.
func (m Motion) IsRecorded() bool { return m.recording }

// Follow takes the camera and the spin of another view.
func (s *Session) Follow(m Motion) {
	s.Scene.Camera = m.camera
	s.setSpin(m.spin)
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
		s.Scene.Camera.TurnModel(s.spin.upright*elapsed.Seconds(), zAxis)
	}
	if speed := r3.Norm(s.spin.free); speed > 0 {
		s.Scene.Camera.Turn(speed*elapsed.Seconds(), s.spin.free)
	}
	if s.phaseTurns() {
		err = errors.Join(err, s.turnPhase(elapsed))
	}
	return err
}
