package input

import "fevis/scene/mesh"

// An Origin is where fields are read from. A reader may take the contents whole, or open the path itself.
type Origin struct {
	Path string
	File *File // the contents, if they are in memory
	// TimeOnly says that only the document's Time is wanted, so that a reader may leave out the rest.
	TimeOnly bool
}

// An Extension is a mesh that a solution makes of the mesh file's, as by adding a direction to it.
// It takes the other's place. Solutions that agree on it share the pointer.
type Extension struct {
	Mesh   *mesh.Mesh                    // without fields
	Extend func(*mesh.Field) *mesh.Field // carries a field of the mesh file's mesh over to it
	Cause  string                        // what the solution has that calls for it, for messages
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
