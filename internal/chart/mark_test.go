package chart_test

import (
	"bytes"
	"image/png"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/internal/chart"
)

func TestFilesAreMarkedAndStillValid(t *testing.T) {
	figure := &chart.Figure{Title: "A title", Narrow: true}
	pdf, err := figure.PDF()
	require.NoError(t, err)
	require.True(t, chart.IsMarked(pdf))

	marked, err := figure.PNG()
	require.NoError(t, err)
	require.True(t, chart.IsMarked(marked))
	image, err := png.Decode(bytes.NewReader(marked)) // which checks each chunk's CRC
	require.NoError(t, err)

	var plain bytes.Buffer
	require.NoError(t, png.Encode(&plain, image))
	require.False(t, chart.IsMarked(plain.Bytes()))
	require.Equal(t, plain.Bytes(), chart.Unmarked(marked))
}
