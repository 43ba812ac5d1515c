package nektar

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLongCoefficientsAreReadFromTheDisk(t *testing.T) {
	random, want := rand.New(rand.NewPCG(1, 2)), make([]float64, 150_001)
	for i := range want {
		want[i] = random.NormFloat64()
	}
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed)
	require.NoError(t, binary.Write(packer, binary.LittleEndian, want))
	require.NoError(t, packer.Close())
	text := base64.StdEncoding.EncodeToString(packed.Bytes())
	const head, tag = "<NEKTAR>\n", `<ELEMENTS FIELDS="u" COMPRESSED="B64Z-LittleEndian">`
	// The first text starts or ends with a piece, or neither. The second has a line end and blanks among its letters.
	for _, indent := range []int{0, outlinePiece - len(head+tag), outlinePiece - len(head+tag+text)%outlinePiece} {
		broken := text[:700_001] + "\n" + text[700_001:1_200_002] + " \t" + text[1_200_002:]
		whole := head + strings.Repeat(" ", indent) + tag + text + "</ELEMENTS>\n" + tag + broken + "\n</ELEMENTS>\n</NEKTAR>\n"
		path := filepath.Join(t.TempDir(), "u.fld")
		require.NoError(t, os.WriteFile(path, []byte(whole), 0o666))
		o := openOutline(path)
		require.NotNil(t, o)
		defer o.disk.Close()
		assert.Less(t, len(o.Data), len(whole)/2)
		assert.Equal(t, len(whole), o.size())

		r, err := newFieldReader(o)
		require.NoError(t, err)
		require.Len(t, r.elements, 2)
		for _, n := range r.elements {
			text, length := o.base64Of(r.text(n), n.Start)
			got, err := unpackCoefficients(text, length, r.packing(n), len(want))
			require.NoError(t, err)
			assert.True(t, slices.Equal(want, got))
		}
		assert.Equal(t, path+":3", r.placeOf(r.elements[1].Offset))
	}
}
