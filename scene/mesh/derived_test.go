package mesh

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"

	"fevis/scene/basis"
)

func twoSegments() *Mesh {
	m := &Mesh{Dim: 1, SpaceDim: 1, Order: 1}
	m.Add(basis.Segment, 1, []int32{0, 1})
	m.Add(basis.Segment, 1, []int32{1, 2})
	m.Geometry = m.AtVertices([]float64{0, 1, 2}, 1)
	return m
}

func TestCopiesShareWhatStillFitsThem(t *testing.T) {
	m := twoSegments()
	same := m.WithFields([]*Field{{}})
	assert.Same(t, same.boxTree(), m.boxTree())
	assert.Same(t, same.asListed(), m.asListed())
	assert.True(t, m.SameElements(same))

	moved := m.WithFields(nil)
	moved.Geometry = m.AtVertices([]float64{10, 11, 12}, 1)
	assert.Same(t, m.asListed(), moved.asListed())
	_, found := moved.Locate(basis.Point{11.5})
	assert.True(t, found)
	_, found = m.Locate(basis.Point{1.5})
	assert.True(t, found)

	longer := m.WithFields(nil)
	longer.Add(basis.Segment, 1, []int32{3, 4})
	assert.Len(t, longer.Skin(), 4)
	assert.Len(t, m.Skin(), 2)
}

func TestSameElementsLooksAtAllButTheFields(t *testing.T) {
	m := twoSegments()
	for _, member := range reflect.VisibleFields(reflect.TypeFor[Mesh]()) {
		if !member.IsExported() || member.Anonymous {
			continue
		}
		other := m.WithFields(nil)
		switch value := reflect.ValueOf(other).Elem().FieldByIndex(member.Index); value.Kind() {
		case reflect.Int:
			value.SetInt(3)
		case reflect.Float64:
			value.SetFloat(0.5)
		case reflect.Bool:
			value.SetBool(true)
		case reflect.Slice:
			value.Set(reflect.MakeSlice(member.Type, 2, 2))
		case reflect.Func:
			value.Set(reflect.MakeFunc(member.Type, nil))
		case reflect.Pointer:
			value.Set(reflect.ValueOf(m))
		default:
			value.Set(reflect.ValueOf(m.Cells))
		}
		assert.Equal(t, member.Name == "Fields", m.SameElements(other), member.Name)
	}
}
