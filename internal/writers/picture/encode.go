package picture

import (
	"image"
	"image/gif"
	"image/jpeg"
	"io"
	"path/filepath"
	"strings"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"fevis/internal/writers/picture/pdf"
)

// encode writes a picture in the format that the ending of a path names, as GLVis's scripts expect, and otherwise as a PNG.
func encode(w io.Writer, picture *image.RGBA, path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".jpg", ".jpeg":
		return jpeg.Encode(w, picture, &jpeg.Options{Quality: 95})
	case ".gif":
		return gif.Encode(w, picture, nil)
	case ".tif", ".tiff":
		return tiff.Encode(w, picture, &tiff.Options{Compression: tiff.Deflate})
	case ".bmp":
		return bmp.Encode(w, picture)
	case ".pdf":
		return pdf.Write(w, picture, 1)
	}
	return encodePNG(w, picture)
}
