package picture

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"io"

	"github.com/klauspost/compress/zlib"
)

// encodePNG writes an opaque picture (W3C, Portable Network Graphics, sections 5 and 9). It takes a
// quarter of the time of image/png, which tries five filters on each row: this takes "Up" for all.
func encodePNG(w io.Writer, picture *image.RGBA) error {
	const up, bitDepth, truecolour = 2, 8, 2
	width, height := picture.Rect.Dx(), picture.Rect.Dy()
	var packed bytes.Buffer
	packer, _ := zlib.NewWriterLevel(&packed, 3) // which fails only for a wrong level
	row, above := append([]byte{up}, make([]byte, 3*width)...), make([]byte, 4*width)
	for y := range height {
		pixels := picture.Pix[y*picture.Stride:][:4*width]
		for x := range width {
			to, here, before := row[1+3*x:][:3], pixels[4*x:][:3], above[4*x:][:3]
			to[0], to[1], to[2] = here[0]-before[0], here[1]-before[1], here[2]-before[2]
		}
		packer.Write(row) // into memory, which cannot fail
		above = pixels
	}
	packer.Close()

	file, order := []byte("\x89PNG\r\n\x1a\n"), binary.BigEndian
	chunk := func(kind string, data []byte) {
		file = append(append(order.AppendUint32(file, uint32(len(data))), kind...), data...)
		file = order.AppendUint32(file, crc32.ChecksumIEEE(file[len(file)-len(kind)-len(data):]))
	}
	chunk("IHDR", append(order.AppendUint32(order.AppendUint32(nil, uint32(width)), uint32(height)), bitDepth, truecolour, 0, 0, 0))
	chunk("IDAT", packed.Bytes())
	chunk("IEND", nil)
	_, err := w.Write(file)
	return err
}
