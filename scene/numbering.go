package scene

import (
	"image"
	"strconv"

	"fevis/internal/parts/canvas"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// numberLabels is the numbers that can be seen, less those that would overlap.
type numberLabels struct{}

func (numberLabels) name() string { return "numbers" }

func (numberLabels) draw(b *builder) {
	found := b.markPlacer().findLabels()
	if len(found) > 0 {
		b.build.marks = append(b.build.marks, found)
	}
}

type labelMarks []mark

func (v *markPlacer) findLabels() (labels labelMarks) {
	add := func(m mark, number int) {
		m.text = strconv.Itoa(number)
		labels = append(labels, m)
	}
	field := v.data.field
	if v.Numbering == DofNumbers && (field == nil || field.Dofs == nil) {
		v.warn("only MFEM's H1 and L2 solutions have numbered degrees of freedom")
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
				number, isEdge := edgeNumbers[cells][edgeBetween(vertices[ends[0]], vertices[ends[1]])]
				if isEdge {
					add(between(ends[0], ends[1]), number)
				}
			}
		default:
			for corner, vertex := range vertices {
				add(between(corner, corner), int(vertex))
			}
		}
	})
	return v.spread(v.visible(labels, v.canvas.TextSize/4), func(m mark) image.Rectangle {
		return labelBox(v.canvas, m.text).Inset(-v.canvas.Em(0.15))
	})
}

// eachDof visits the field's degrees of freedom in a part's element. Of a solid, those on its faces are all that can be seen.
func (v *markPlacer) eachDof(part tess.Part, visit func(at mark, number int)) {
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
func labelBox(c *canvas.Canvas, text string) image.Rectangle {
	half := image.Pt(int(numberSize*float64(c.TextWidth(text))/2)+c.Em(0.15), c.Em(0.45))
	return image.Rectangle{Min: half.Mul(-1), Max: half}
}

func (labels labelMarks) addTo(f *Frame, p *placement) {
	c := f.Canvas()
	for _, label := range labels {
		if pixel, inFront := p.pixel(label.at); inFront {
			box := labelBox(c, label.text).Add(canvas.Rounded(pixel))
			c.Backdrop(box)
			c.Write(label.text, image.Pt(box.Min.X+c.Em(0.15), box.Max.Y-c.Em(0.13)), numberSize*f.textSize, f.Ink)
		}
	}
}
