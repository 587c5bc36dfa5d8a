package main

import (
	"testing"

	"github.com/stretchr/testify/require"
)

const nestedLoops = `
0000000000001000 <f>:
    1000:      	mov	x2, xzr
    1004:      	adrp	x27, 0x1000 <f>
    1008:      	fmla	v0.2d, v1.2d, v1.2d
    100c:      	fmla	v2.2d, v3.2d, v4.d[0]
    1010:      	b.gt	0x1008 <f+0x8>
    1014:      	fmin	d0, d0, d1
    1018:      	b.le	0x1020 <f+0x20>
    101c:      	b	0x1004 <f+0x4>
    1020:      	ret
`

func TestInnermostLoop(t *testing.T) {
	function := parse(nestedLoops)

	inner := innermostLoop(function, "fmla")
	require.Equal(t, "\tfmla v0.2d, v1.2d, v1.2d\n\tfmla v2.2d, v3.2d, v4.d[0]\n\tb.gt 0\n", inner.String())
	require.Equal(t, 4, inner.values("fmla"))

	outer := innermostLoop(function, "fmin")
	require.Equal(t, "\tadrp x27, 0\n\tfmin d0, d0, d1\n\tb.le 0\n\tb 0\n", outer.String())
	require.Equal(t, 1, outer.values("fmin"))

	require.Nil(t, innermostLoop(function, "mov"), "it is in no loop")
}
