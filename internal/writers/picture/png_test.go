package picture

import (
	"bytes"
	"image"
	"image/png"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAPNGReadsBackTheSame(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []image.Point{{1, 1}, {7, 3}, {300, 200}} {
		picture := image.NewRGBA(image.Rectangle{Max: size})
		for i := range picture.Pix {
			if picture.Pix[i] = byte(random.UintN(256)); i%4 == 3 {
				picture.Pix[i] = 255
			}
		}
		var file bytes.Buffer
		require.NoError(t, encodePNG(&file, picture))
		back, err := png.Decode(&file)
		require.NoError(t, err)
		assert.Equal(t, picture, back)
	}
}

func BenchmarkPNG(b *testing.B) {
	picture := image.NewRGBA(image.Rect(0, 0, 1024, 768))
	for i := range picture.Pix {
		picture.Pix[i] = byte(i*i>>26) | byte(255*(i%4/3))
	}
	b.Run("ours", func(b *testing.B) {
		for b.Loop() {
			require.NoError(b, encodePNG(io.Discard, picture))
		}
	})
	b.Run("standard", func(b *testing.B) {
		for b.Loop() {
			require.NoError(b, (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(io.Discard, picture))
		}
	})
}
