package hdf5

import (
	"errors"
	"fmt"
	"strings"
	"unsafe"

	"fevis/loaders/internal/input"
)

// A Number is a type that numbers can be read as. Any can be read as float64, whole ones as int64, where
// those that are too large become the greatest, and unsigned ones as uint64.
type Number interface{ float64 | int64 | uint64 }

// A datatype is the type of the values of a dataset or an attribute.
type datatype struct {
	handle id
	class  int32
	size   int // of one value, in bytes
}

func describeType(handle id) datatype {
	return datatype{handle, lib.H5Tget_class(handle), max(int(lib.H5Tget_size(handle)), 1)}
}

// memoryType returns the library's name for T, if values of a type can be read as that.
func memoryType[T Number](t datatype) (id, error) {
	isWhole := t.class == integerClass || t.class == enumClass
	isNumber := isWhole || t.class == floatClass
	switch any(T(0)).(type) {
	case int64:
		return lib.H5T_NATIVE_INT64_g, expect(isWhole, "whole numbers")
	case uint64:
		return lib.H5T_NATIVE_UINT64_g, expect(isWhole && lib.H5Tget_sign(t.handle) == unsigned, "unsigned whole numbers")
	}
	return lib.H5T_NATIVE_DOUBLE_g, expect(isNumber, "numbers")
}

func expect(holds bool, what string) error {
	if !holds {
		return errors.New("expected " + what)
	}
	return nil
}

// maxValues keeps any count of bytes within 64 bits.
const maxValues = 1 << 48

// shapeOf returns the sizes of a space along its axes, and their product. A single value has no axes.
func shapeOf(space id) (shape []int, count int, err error) {
	sizes := make([]uint64, maxRank)
	rank := lib.H5Sget_simple_extent_dims(space, sizes, nil)
	if rank < 0 {
		return nil, 0, failure()
	}
	if lib.H5Sget_simple_extent_type(space) == nullSpace {
		return []int{0}, 0, nil
	}
	count = 1
	room := uint64(maxValues)
	for _, size := range sizes[:rank] {
		if size > room {
			return nil, 0, fmt.Errorf("the shape %v is too large", sizes[:rank])
		}
		room /= max(size, 1)
		shape = append(shape, int(size))
		count *= int(size)
	}
	return shape, count, nil
}

// readStrings returns so many strings, of fixed or variable length, which read has the library write to a buffer.
func (f *File) readStrings(t datatype, count int, read func(buffer unsafe.Pointer) int32) ([]string, error) {
	const headerSize = 16
	if t.class != stringClass {
		return nil, errors.New("expected strings")
	}
	if err := f.take(count, t.size+headerSize); err != nil || count == 0 {
		return nil, err
	}
	texts := make([]string, count)
	if lib.H5Tis_variable_str(t.handle) <= 0 {
		buffer := make([]byte, count*t.size)
		if read(unsafe.Pointer(&buffer[0])) < 0 {
			return nil, failure()
		}
		for i := range texts {
			texts[i] = strings.TrimRight(beforeNull(buffer[i*t.size:][:t.size]), " ") // Fortran pads with blanks.
		}
		return texts, nil
	}
	pointers := make([]*byte, count)
	if read(unsafe.Pointer(&pointers[0])) < 0 {
		return nil, failure()
	}
	length := 0
	for i, pointer := range pointers {
		texts[i] = goString(pointer)
		length += len(texts[i])
		pointers[i] = nil
		lib.H5free_memory(pointer)
	}
	return texts, f.take(length, 1)
}

// HasAttribute reports whether the object has an attribute. It also does if that cannot be told, so that reading it says why.
func (o *Object) HasAttribute(name string) bool {
	has, _ := callFor("", func() (bool, error) { return lib.H5Aexists(o.handle, name) != 0, nil })
	return has
}

// NumbersAttribute returns the one or more numbers of an attribute.
func (o *Object) NumbersAttribute(name string) ([]float64, error) {
	return readAttribute(o, name, func(attribute id, t datatype, count int) ([]float64, error) {
		as, err := memoryType[float64](t)
		if err == nil {
			err = o.in.owner.take(count, 8)
		}
		if err != nil {
			return nil, err
		}
		values := make([]float64, count)
		if lib.H5Aread(attribute, as, unsafe.Pointer(&values[0])) < 0 {
			return nil, failure()
		}
		return values, nil
	})
}

// StringsAttribute returns the one or more strings of an attribute.
func (o *Object) StringsAttribute(name string) ([]string, error) {
	return readAttribute(o, name, func(attribute id, t datatype, count int) ([]string, error) {
		return o.in.owner.readStrings(t, count, func(buffer unsafe.Pointer) int32 { return lib.H5Aread(attribute, t.handle, buffer) })
	})
}

// StringAttribute returns the first string of an attribute.
func (o *Object) StringAttribute(name string) (string, error) {
	texts, err := o.StringsAttribute(name)
	if err != nil {
		return "", err
	}
	return texts[0], nil
}

func readAttribute[T any](o *Object, name string, read func(attribute id, t datatype, count int) ([]T, error)) ([]T, error) {
	return callFor(o.Place()+": the attribute "+input.Quote(name), func() ([]T, error) {
		if lib.H5Aexists(o.handle, name) == 0 {
			return nil, o.Errorf("there is no attribute %s", input.Quote(name))
		}
		attribute := lib.H5Aopen(o.handle, name, defaults)
		if attribute < 0 {
			return nil, failure()
		}
		t, space := describeType(lib.H5Aget_type(attribute)), lib.H5Aget_space(attribute)
		defer release(space, t.handle, attribute)
		_, count, err := shapeOf(space)
		switch {
		case err != nil:
			return nil, err
		case count == 0:
			return nil, errors.New("it is empty")
		case count > o.in.size/t.size:
			return nil, errors.New("it is larger than the file")
		}
		return read(attribute, t, count)
	})
}
