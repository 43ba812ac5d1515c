package cli

import (
	"errors"
	"strconv"

	"fevis/loaders"
)

// A stepFlag is the value of -step: a step of a series, counted from 0.
type stepFlag int

const lastStep stepFlag = -1

func (f *stepFlag) String() string { return strconv.Itoa(int(*f)) }

func (f *stepFlag) Set(word string) error {
	if word == "last" {
		*f = lastStep
		return nil
	}
	n, err := strconv.Atoi(word)
	if err != nil || n < 0 {
		return errors.New(`give a step's number, counted from 0, or "last"`)
	}
	*f = stepFlag(n)
	return nil
}

// pick returns the chosen step of a document.
func (f stepFlag) pick(doc *loaders.Document) (*loaders.Document, error) {
	i := int(f)
	if f == lastStep {
		i = max(len(doc.Times)-1, 0)
	}
	if i == doc.Index {
		return doc, nil
	}
	return doc.Step(i)
}
