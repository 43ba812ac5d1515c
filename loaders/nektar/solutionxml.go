package nektar

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fevis/internal/base/stamp"
	"fevis/loaders/internal/input"
	"fevis/loaders/internal/markup"
	"fevis/loaders/internal/pieces"
	"fevis/loaders/nektar/internal/expansion"
)

// A fieldReader reads one XML file of a solution.
type fieldReader struct {
	tagReader
	time       *float64
	elements   []node
	partitions []node
	whole      *outline
}

// newFieldReader finds the parts of a file, and reads its time.
func newFieldReader(whole *outline) (*fieldReader, error) {
	file := whole.File
	r := &fieldReader{whole: whole, tagReader: tagReader{file: markup.WithoutComments(file)}}
	if !isXML(r.file) {
		return nil, file.Errorf("this is no Nektar++ solution: the file starts with %s", input.Quote(file.Scan().Line()))
	}
	root, err := markup.ElementAt(r.file, markup.Find(r.file.Data, 0, "NEKTAR"))
	if err != nil {
		return nil, err
	}
	for n := range r.children(root) {
		switch n.Name {
		case "METADATA":
			r.readTime(n)
		case "ELEMENTS":
			r.elements = append(r.elements, n)
		case "PARTITION", "MULTIPLEFLDFILES":
			r.partitions = append(r.partitions, n)
		case "CONDITIONS", "EXPANSIONS", "GEOMETRY":
			return nil, file.Errorf("this is a Nektar++ session file, not a solution such as a .fld or .chk")
		}
	}
	return r, r.err
}

func (r *fieldReader) readTime(metadata node) {
	for n := range r.children(metadata) {
		if n.Name == "TIME" {
			r.time = parseTime(string(r.text(n)))
		}
	}
}

// parseTime returns nil for what is no finite number, since the coefficients are of use without a time.
func parseTime(text string) *float64 {
	time, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(time) || math.IsInf(time, 0) {
		return nil
	}
	return &time
}

// timeInHead returns the time that a file states near its start, or nil. That spares a series the reading of every step.
func timeInHead(path string) *float64 {
	const headSize = 64 << 10
	stamp.File(path)
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, headSize)) // a fault shows when the whole is read
	r := fieldReader{tagReader: tagReader{file: markup.WithoutComments(&input.File{Data: head})}}
	start := markup.Find(r.file.Data, 0, "METADATA")
	if start < 0 {
		return nil
	}
	metadata, _ := markup.ElementAt(r.file, start) // which is empty after an error
	r.readTime(metadata)
	return r.time
}

// readXML reads a solution, or the index of a parallel run and then its partitions.
func (d *domain) readXML(file *outline, timeOnly bool) (*solution, error) {
	r, err := newFieldReader(file)
	if err != nil {
		return nil, err
	}
	s := &solution{name: file.Name, time: r.time}
	if timeOnly {
		return s, nil
	}
	allowed := d.newBudget()
	s.blocks, err = r.readBlocks(d, allowed)
	if err != nil {
		return nil, err
	}
	partitions, err := r.listPartitions()
	if err != nil {
		return nil, err
	}
	blocks, err := pieces.ReadAll(len(partitions), func(i int) ([]*block, error) { return d.readPartition(partitions[i], allowed) })
	s.blocks = append(s.blocks, slices.Concat(blocks...)...)
	for _, p := range partitions {
		s.files = append(s.files, p.Path)
	}
	return s, err
}

// A partition is one file of a parallel run.
type partition struct {
	input.Listed
	ids []span // of the elements that the index lists for it
}

func (r *fieldReader) listPartitions() (partitions []partition, err error) {
	folder, _ := filepath.Split(r.file.Name)
	listed := map[string]bool{}
	for _, n := range r.partitions {
		name := n.Attribute("FileName")
		if name != filepath.Base(name) {
			r.fail(n.Offset, "FileName must name a file beside this one, not %s", input.Quote(name))
		}
		if listed[name] {
			r.fail(n.Offset, "the partition %s is listed twice", input.Quote(name))
		}
		listed[name] = true
		partitions = append(partitions, partition{input.Listed{Path: folder + name, Place: r.placeOf(n.Offset)}, r.spans(n.Offset, string(r.text(n)))})
	}
	return partitions, r.err
}

func (d *domain) readPartition(p partition, allowed *budget) ([]*block, error) {
	file, err := p.Read()
	if err != nil {
		return nil, err
	}
	r, err := newFieldReader(&outline{File: file})
	if err != nil {
		return nil, err
	}
	blocks, err := r.readBlocks(d, allowed)
	if err != nil {
		return nil, err
	}
	held := map[int64]bool{}
	for _, b := range blocks {
		for _, e := range b.elements {
			held[d.mesh.IDs[e]] = true
		}
	}
	for _, s := range withoutOverlaps(p.ids) {
		for id := int64(s.first); id <= int64(s.last); id++ {
			if !held[id] {
				return nil, file.Errorf("the partition lacks element %d, which %s lists for it", id, p.Place)
			}
		}
	}
	return blocks, nil
}

func (r *fieldReader) readBlocks(d *domain, allowed *budget) (blocks []*block, err error) {
	allowed.addFile(r.whole.size())
	for _, n := range r.elements {
		h, order := r.readHeader(n), r.packing(n) // the text is packed even without COMPRESSED
		if r.err != nil {
			return nil, r.err
		}
		b, err := d.newBlock(h)
		if err != nil {
			return nil, err
		}
		if err := allowed.spend(b); err != nil {
			return nil, err
		}
		text, length := r.whole.base64Of(r.text(n), n.Start)
		b.coefficients, err = unpackCoefficients(text, length, order, b.count())
		if err != nil {
			return nil, fmt.Errorf("%s: %w", b.place, err)
		}
		blocks = append(blocks, b)
	}
	return blocks, nil
}

func (r *fieldReader) readHeader(n node) header {
	for _, name := range []string{"FIELDS", "SHAPE", "BASIS", "NUMMODESPERDIR", "ID"} {
		if n.RawAttribute(name) == nil {
			r.fail(n.Offset, "the ELEMENTS tag has no %s", name)
		}
	}
	h := header{
		place: r.placeOf(n.Offset), variables: commaList(n.Attribute("FIELDS")), shapeName: n.Attribute("SHAPE"),
		ids: r.spans(n.Offset, n.Attribute("ID")), planes: r.spans(n.Offset, n.Attribute("HOMOGENEOUSZIDS")),
	}
	for _, name := range commaList(n.Attribute("BASIS")) {
		b := expansion.BasisNamed(name)
		if b == expansion.None {
			r.fail(n.Offset, "the BASIS %s is not known", input.Quote(name))
		}
		h.bases = append(h.bases, b)
	}
	if err := h.readModes(n.Attribute("NUMMODESPERDIR")); err != nil {
		r.fail(n.Offset, "%v", err)
	}
	for _, word := range commaList(n.Attribute("HOMOGENEOUSLENGTHS")) {
		length, err := strconv.ParseFloat(word, 64)
		if err != nil {
			r.fail(n.Offset, "HOMOGENEOUSLENGTHS has %s, which is no number", input.Quote(word))
		}
		h.lengths = append(h.lengths, length)
	}
	return h
}
