// Package pdf writes a page that holds one picture, as ISO 32000-1 has it.
package pdf

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"image"
	"io"
)

// Write writes a picture without loss, with some of its pixels to a point. Its alpha is left out.
func Write(w io.Writer, picture *image.RGBA, pixelsPerPoint float64) error {
	size := picture.Rect.Size()
	width, height := float64(size.X)/pixelsPerPoint, float64(size.Y)/pixelsPerPoint
	objects := []string{
		"<< /Type /Catalog /Pages 2 0 R >>",
		"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
		fmt.Sprintf("<< /Type /Page /Parent 2 0 R /MediaBox [0 0 %.3f %.3f] /Contents 4 0 R /Resources << /XObject << /Picture 5 0 R >> >> >>", width, height),
		stream("", fmt.Sprintf("%.3f 0 0 %.3f 0 0 cm /Picture Do", width, height)),
		stream(fmt.Sprintf("/Type /XObject /Subtype /Image /Width %d /Height %d /ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /FlateDecode ", size.X, size.Y), deflated(picture)),
	}
	var file, table bytes.Buffer
	file.WriteString("%PDF-1.4\n%\xff\xff\xff\xff\n") // the comment marks the file as binary
	fmt.Fprintf(&table, "xref\n0 %d\n0000000000 65535 f \n", len(objects)+1)
	for i, object := range objects {
		fmt.Fprintf(&table, "%010d 00000 n \n", file.Len())
		fmt.Fprintf(&file, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	fmt.Fprintf(&table, "trailer\n<< /Size %d /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n", len(objects)+1, file.Len())
	_, err := io.Copy(w, io.MultiReader(&file, &table))
	return err
}

func stream(entries, content string) string {
	return fmt.Sprintf("<< %s/Length %d >>\nstream\n%s\nendstream", entries, len(content), content)
}

func deflated(picture *image.RGBA) string {
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed)
	row := make([]byte, 3*picture.Rect.Dx())
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			copy(row[3*x:][:3], picture.Pix[y*picture.Stride+4*x:])
		}
		packer.Write(row) // a Buffer takes everything
	}
	packer.Close()
	return packed.String()
}
