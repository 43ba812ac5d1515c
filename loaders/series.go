package loaders

import (
	"fmt"
	"slices"

	"fevis/loaders/internal/input"
)

// Step reads step i of the series to which d belongs, counted from 0. Nothing
// is kept, so memory does not grow with the steps visited. A document that is
// no series has the one step 0, itself.
func (d *Document) Step(i int) (*Document, error) {
	switch {
	case d.Times == nil && i == 0:
		return d, nil
	case d.Times == nil:
		return nil, fmt.Errorf("%s: there is no step %d: this is not a series", d.Name, i)
	case i < 0 || i >= len(d.Times):
		return nil, fmt.Errorf("%s: there is no step %d: the steps are numbered 0 to %d", d.Name, i, len(d.Times)-1)
	}
	step, err := d.readStep(i)
	if err != nil {
		return nil, err
	}
	step.Index, step.Times, step.readStep = i, d.Times, d.readStep
	step.stepFiles, step.timesFrom = d.stepFiles, d.timesFrom
	return step, nil
}

// firstStep returns what a format's reader made of a file, with the way to its other steps.
func firstStep(name, format string, first *input.Document) (*Document, error) {
	d, err := newDocument(name, format, first)
	steps := first.Steps // not first, whose mesh must not be kept
	if err != nil || len(steps) < 2 {
		return d, err
	}
	d.Times = timesOf(steps)
	var commons weakList[common]
	d.shareWithSteps(&commons)
	d.readStep = func(i int) (*Document, error) {
		doc, err := steps[i].Read()
		if err != nil {
			return nil, err
		}
		step, err := newDocument(name, format, doc)
		if err != nil {
			return nil, err
		}
		step.shareWithSteps(&commons)
		return step.clone(), nil
	}
	return d, nil
}

func timesOf(steps []input.Step) (times []float64) {
	for _, step := range steps {
		times = append(times, step.Time)
	}
	return times
}

// openSeries opens the first of the meshes that a pattern matched.
func openSeries(found matches) (*Document, error) {
	series := &Document{Times: found.times, stepFiles: found.paths, readStep: func(i int) (*Document, error) {
		step, err := Open(found.paths[i])
		if err == nil {
			step.warnOfInnerSteps(step.Name, len(step.Times))
		}
		return step, err
	}}
	first, err := series.Step(0)
	if err == nil && first.statesTime {
		first.Times = first.statedTimes(found, InMeshFormat)
	}
	return first, err
}

// warnOfInnerSteps is for a file that a pattern made one step of a series.
func (d *Document) warnOfInnerSteps(path string, steps int) {
	if steps > 1 {
		d.Warnings = append(d.Warnings, fmt.Sprintf("%s: only the first of its %d steps is shown; name the file alone to see them all", path, steps))
	}
}

// addToSteps changes d by add, and so every other step of its series when it is read.
// If d is no series, it becomes the first of steps at the given times that share its mesh.
func (d *Document) addToSteps(times []float64, add func(step *Document, i int) error) error {
	readStep := d.readStep
	if d.Times == nil && times != nil {
		bare := d.clone()
		d.Times, readStep = times, func(int) (*Document, error) { return bare.clone(), nil }
	}
	if d.Times != nil {
		d.readStep = func(i int) (*Document, error) {
			step, err := readStep(i)
			if err != nil {
				return nil, err
			}
			return step, add(step, i)
		}
	}
	return add(d, d.Index)
}

// clone returns a document whose lists can change without effect on d. It shares the elements.
func (d *Document) clone() *Document {
	c := *d
	c.Mesh = d.Mesh.WithFields(slices.Clone(d.Mesh.Fields))
	c.Files, c.Warnings = slices.Clone(d.Files), slices.Clone(d.Warnings)
	c.faults, c.holds = slices.Clone(d.faults), slices.Clone(d.holds)
	return &c
}
