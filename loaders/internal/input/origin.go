package input

import "fevis/scene/mesh"

// An Origin is where fields are read from. A reader may take the contents whole, or open the path itself.
type Origin struct {
	Path string
	File *File // the contents, if they are in memory
	// TimeOnly says that only the document's Time is wanted, so that a reader may leave out the rest.
	TimeOnly bool
}

// Read returns the contents, and keeps them as File.
func (o *Origin) Read() (file *File, err error) {
	if o.File == nil {
		o.File, err = Read(o.Path)
	}
	return o.File, err
}

// OneField returns the ReadFields of a format whose solution files hold one field, without a name.
func OneField(read func(*File) (*mesh.Field, error)) func(*Origin) (*Document, error) {
	return func(from *Origin) (*Document, error) {
		file, err := from.Read()
		if err != nil {
			return nil, err
		}
		field, err := read(file)
		if err != nil {
			return nil, err
		}
		return &Document{Mesh: &mesh.Mesh{Fields: []*mesh.Field{field}}, Unnamed: true}, nil
	}
}

// ReadSolution returns the first field that ReadFields finds in a file that is in memory.
func (d *Document) ReadSolution(file *File) (*mesh.Field, error) {
	fields, err := d.ReadFields(&Origin{Path: file.Name, File: file})
	if err != nil {
		return nil, err
	}
	return fields.Mesh.Fields[0], nil
}
