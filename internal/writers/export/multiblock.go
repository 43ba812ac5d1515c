package export

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"fevis/scene/mesh"
)

// A block is the parts that have one attribute.
type block struct {
	name, file string
	parts      []part
}

// A group is the blocks of the elements, or those of the boundary.
type group struct {
	name   string
	blocks []block
}

// newGroup names each block after the set that holds its attribute alone, if there is one.
func newGroup(name, blockName string, parts []part, sets []mesh.AttributeSet) group {
	byAttribute := map[int32][]part{}
	for _, pt := range parts {
		byAttribute[pt.attribute] = append(byAttribute[pt.attribute], pt)
	}
	names := map[int32]string{}
	for _, set := range sets {
		if len(set.Attributes) == 1 && names[set.Attributes[0]] == "" {
			names[set.Attributes[0]] = set.Name
		}
	}
	g := group{name: name}
	for _, a := range slices.Sorted(maps.Keys(byAttribute)) {
		if names[a] == "" {
			names[a] = fmt.Sprint(blockName, " ", a)
		}
		g.blocks = append(g.blocks, block{names[a], fmt.Sprintf("%s_%d.vtu", name, a), byAttribute[a]})
	}
	return g
}

// writeMultiblock writes a .vtm file, and a .vtu file for each block in a folder beside it.
func (p *plan) writeMultiblock(path string) error {
	elements, boundary := p.blockParts()
	if err := p.checkSize(path, slices.Concat(elements, boundary)); err != nil {
		return err
	}
	groups := []group{newGroup("elements", "attribute", elements, p.mesh.Sets)}
	if len(boundary) > 0 {
		groups = append(groups, newGroup("boundary", "boundary", boundary, p.mesh.BoundarySets))
	}

	return writeWithFolder(path, "_blocks", func(f *folder) (index string, err error) {
		f.inputs = p.Inputs
		for _, g := range groups {
			for _, b := range g.blocks {
				if err := f.write(b.file, p.newGrid(b.parts)); err != nil {
					return "", err
				}
			}
		}
		return blockIndex(f, groups), nil
	})
}

func blockIndex(f *folder, groups []group) string {
	var index strings.Builder
	index.WriteString(xmlDeclaration + `<VTKFile type="vtkMultiBlockDataSet" version="1.0">` + "\n<vtkMultiBlockDataSet>\n")
	for i, g := range groups {
		fmt.Fprintf(&index, `<Block index="%d" name=%q>`+"\n", i, g.name)
		for j, b := range g.blocks {
			fmt.Fprintf(&index, `  <DataSet index="%d" name=%s file=%s/>`+"\n", j, quoteXML(b.name), f.reference(b.file))
		}
		index.WriteString("</Block>\n")
	}
	index.WriteString("</vtkMultiBlockDataSet>\n</VTKFile>\n")
	return index.String()
}
