package scene

import (
	"image"
	"strconv"

	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// labels returns the numbers that can be seen, less those that would overlap.
func (v *surveyor) labels() (labels []mark) {
	add := func(m mark, number int) {
		m.text = strconv.Itoa(number)
		labels = append(labels, m)
	}
	if field := v.data.field; v.Numbering == DofNumbers && (field == nil || field.Dofs == nil) {
		v.build.warnings = append(v.build.warnings, "only MFEM's H1 and L2 solutions have numbered degrees of freedom")
		return nil
	}
	edgeNumbers := map[*mesh.Cells]map[[2]int32]int{}
	v.eachPart(func(spot tess.Spot, onSection bool) {
		cells, part := &v.data.mesh.Cells, spot.Part
		if v.RankNumbers && v.data.mesh.InRank != nil {
			var e int
			cells, e = v.data.mesh.InRank(int(part.Element))
			part.Element = int32(e)
		}
		shape, vertices := v.geometry.Shape, verticesOf(cells, part)
		between := func(a, b int) mark {
			from, to := shape.Corners()[a], shape.Corners()[b]
			return v.markAt(basis.Point{float64(from[0]+to[0]) / 2, float64(from[1]+to[1]) / 2, float64(from[2]+to[2]) / 2})
		}
		switch {
		case v.Numbering == ElementNumbers && onSection:
			add(mark{at: spot.At}, int(part.Element))
		case v.Numbering == ElementNumbers:
			add(v.markAt(spot.Reference), int(part.Element))
		case v.Numbering == DofNumbers:
			v.eachDof(spot.Part, add)
		case v.Numbering == EdgeNumbers:
			if cells == &v.data.mesh.Cells {
				edgeNumbers[cells] = v.data.edgeNumbers()
			} else if edgeNumbers[cells] == nil {
				edgeNumbers[cells] = numberEdges(cells)
			}
			for _, ends := range shape.Edges() {
				if number, isEdge := edgeNumbers[cells][edgeBetween(vertices[ends[0]], vertices[ends[1]])]; isEdge {
					add(between(ends[0], ends[1]), number)
				}
			}
		default:
			for corner, vertex := range vertices {
				add(between(corner, corner), int(vertex))
			}
		}
	})
	return v.spread(v.visible(labels, v.frame.textSize/4), func(m mark) image.Rectangle {
		return v.frame.labelBox(m.text).Inset(-v.frame.em(0.15))
	})
}

// eachDof visits the field's degrees of freedom in a part's element. Of a solid, those on its faces are all that can be seen.
func (v *surveyor) eachDof(part tess.Part, visit func(at mark, number int)) {
	v.load(wholeElement(v.data.mesh, int(part.Element)))
	for _, dof := range v.data.field.Dofs.On(int(part.Element)) {
		if v.RankNumbers {
			dof.Number = dof.Local
		}
		visit(v.markInDomain(dof.At), dof.Number)
	}
}

// numberSize is the size of a number's text, as a share of that of other text.
const numberSize = 0.85

// labelBox returns the rectangle of a number whose middle is at the origin.
func (f *Frame) labelBox(text string) image.Rectangle {
	half := image.Pt(int(numberSize*float64(f.textWidth(text))/2)+f.em(0.15), f.em(0.45))
	return image.Rectangle{Min: half.Mul(-1), Max: half}
}

func (m *marks) addLabels(f *Frame, p *placement) {
	for _, label := range m.labels {
		if pixel, inFront := p.pixel(label.at); inFront {
			box := f.labelBox(label.text).Add(rounded(pixel))
			f.backdrop(box)
			f.write(label.text, image.Pt(box.Min.X+f.em(0.15), box.Max.Y-f.em(0.13)), numberSize*f.textSize, f.Ink)
		}
	}
}
