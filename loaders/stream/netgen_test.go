package stream

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNetgenAndTrueGridMeshesArriveInAnyParts(t *testing.T) {
	const (
		area     = "areamesh2\n1\n1 1 2\n1\n1 4 1 2 3 4\n4\n0 0\n1 0\n1 1\n0 1\n"
		netgen   = "NETGEN\n4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1\n1 1 2 3 4\n1\n1 2 3 4\n"
		trueGrid = "TrueGrid\n1 8 1 0\n0 0\n0 0 1 0\n0.0\n0\n1 0 0 0 0 0\n2 0 1 0 0 0\n3 0 1 1 0 0\n4 0 0 1 0 0\n" +
			"5 0 0 0 1 0\n6 0 1 0 1 0\n7 0 1 1 1 0\n8 0 0 1 1 0\n1 1 1 2 3 4 5 6 7 8\n1 5 6 7 8 1.0 1.0 1.0 1.0\n"
	)
	for text, want := range map[string]string{
		"solution\n" + area + scalar + "keys m\n":       "[20] | keys,m",
		"fem3d_data\n" + netgen + "1 2 3 4\n":           "[2]",
		"fem3d_data\n" + trueGrid + "1 2 3 4 5 6 7 8\n": "[2]",
		"mesh\n" + trueGrid + "pause\n":                 "mesh | pause",
	} {
		require.True(t, Sniff([]byte(text)), text)
		for cut := range len(text) {
			r := NewReader("s", strings.NewReader(text[cut:]))
			r.data = []byte(text[:cut])
			got, err := transcript(r)
			require.NoError(t, err, "cut after %q", text[:cut])
			require.Equal(t, want, got, "cut after %q", text[:cut])
		}
	}
}
