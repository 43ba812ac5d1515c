package inflate

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"hash/adler32"
	"io"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func pack(t testing.TB, data []byte, level int) []byte {
	var packed bytes.Buffer
	w, err := zlib.NewWriterLevel(&packed, level)
	require.NoError(t, err)
	_, err = w.Write(data)
	require.NoError(t, errors.Join(err, w.Close()))
	return packed.Bytes()
}

func unpack(t testing.TB, packed []byte) (data []byte, err error) {
	err = Zlib(packed, func(piece []byte, share float64) error {
		require.Zero(t, len(data)%PieceSize, "only the last piece is short")
		require.True(t, share > 0 && share <= 1)
		data = append(data, piece...)
		return nil
	})
	return data, err
}

// mixture has literals of very unequal frequency, which get long codes, and matches of all lengths and distances.
func mixture(size int, seed uint64) (data []byte) {
	random := rand.New(rand.NewPCG(seed, 0))
	for len(data) < size {
		if data = append(data, byte(8*random.ExpFloat64())); random.IntN(8) == 0 {
			distance := 1 + random.IntN(min(len(data), 1<<random.IntN(16)))
			for range random.IntN(1 << random.IntN(10)) {
				data = append(data, data[len(data)-distance])
			}
		}
	}
	return data[:size]
}

func TestUnpacksWhatZlibPacks(t *testing.T) {
	for seed, size := range []int{0, 1, 40, 5000, PieceSize - 1, PieceSize, PieceSize + 1, 3*PieceSize + 77} {
		for _, level := range []int{zlib.NoCompression, zlib.HuffmanOnly, zlib.BestSpeed, zlib.BestCompression} {
			for _, want := range [][]byte{mixture(size, uint64(seed)), bytes.Repeat([]byte{255}, size)} {
				got, err := unpack(t, append(pack(t, want, level), 0, 0))
				require.NoError(t, err)
				require.True(t, bytes.Equal(want, got), "%d bytes at level %d", size, level)
			}
		}
	}
}

// agreesWithTheLibrary checks that a stream is refused or unpacked as by compress/zlib.
func agreesWithTheLibrary(t *testing.T, packed []byte) {
	var want []byte
	stream, wantErr := zlib.NewReader(bytes.NewReader(packed))
	if wantErr == nil {
		want, wantErr = io.ReadAll(stream)
	}
	got, err := unpack(t, packed)
	if presetDictionary := len(packed) > 1 && packed[1]&0x20 != 0; wantErr != nil || presetDictionary {
		require.Error(t, err)
		return
	}
	require.NoError(t, err)
	require.True(t, bytes.Equal(want, got))
}

func smallStreams(t testing.TB) [][]byte {
	return [][]byte{
		pack(t, []byte("stored"), zlib.NoCompression), pack(t, []byte("fixed, fixed codes"), zlib.BestCompression),
		pack(t, mixture(2000, 1), zlib.BestCompression), pack(t, mixture(200, 2), zlib.HuffmanOnly),
	}
}

func TestDamage(t *testing.T) {
	for _, packed := range smallStreams(t) {
		for end := range packed {
			_, err := unpack(t, packed[:end])
			require.ErrorIs(t, err, io.ErrUnexpectedEOF)
		}
		for bit := range 8 * len(packed) {
			changed := bytes.Clone(packed)
			changed[bit/8] ^= 1 << (bit % 8)
			agreesWithTheLibrary(t, changed)
		}
	}
}

func TestMatchCannotReachAnEarlierStream(t *testing.T) {
	var packed bytes.Buffer
	w, err := zlib.NewWriterLevelDict(&packed, zlib.BestCompression, make([]byte, 100))
	require.NoError(t, err)
	_, err = w.Write(make([]byte, 100))
	require.NoError(t, errors.Join(err, w.Close()))
	const headerWithDictionary = 6
	_, err = unpack(t, append([]byte{0x78, 0xda}, packed.Bytes()[headerWithDictionary:]...))
	assert.ErrorIs(t, err, errCorrupt)
}

func TestTakeCanStopIt(t *testing.T) {
	calls := 0
	err := Zlib(pack(t, make([]byte, 5*PieceSize), zlib.BestSpeed), func([]byte, float64) error {
		calls++
		return io.ErrShortBuffer
	})
	assert.ErrorIs(t, err, io.ErrShortBuffer)
	assert.Equal(t, 1, calls)
}

func TestAdler(t *testing.T) {
	for _, data := range [][]byte{nil, mixture(1000, 3), bytes.Repeat([]byte{255}, PieceSize)} {
		a := newAdler()
		a.add(data)
		a.add(data)
		assert.Equal(t, adler32.Checksum(bytes.Repeat(data, 2)), a.sum())
	}
}

func FuzzZlib(f *testing.F) {
	for _, packed := range smallStreams(f) {
		f.Add(packed)
	}
	f.Fuzz(agreesWithTheLibrary)
}

// BenchmarkZlib unpacks records of a number and a coordinate, as meshes have them.
func BenchmarkZlib(b *testing.B) {
	var data []byte
	for i := range uint64(1 << 19) {
		data = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(data, i), math.Float64bits(math.Sin(float64(i/3))))
	}
	packed := pack(b, data, zlib.DefaultCompression)
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		require.NoError(b, Zlib(packed, func([]byte, float64) error { return nil }))
	}
}
