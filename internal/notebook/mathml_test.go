package notebook

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMathML(t *testing.T) {
	for tex, want := range map[string]string{
		`\frac{\sigma^2}{2}`: "<mfrac><mrow><msup><mi>σ</mi><mn>2</mn></msup></mrow><mrow><mn>2</mn></mrow></mfrac>",
		`x^2_i<0.5`:          "<msubsup><mi>x</mi><mi>i</mi><mn>2</mn></msubsup><mo>&lt;</mo><mn>0.5</mn>",
		`\text{a <b>}`:       "<mtext>a\u00a0&lt;b&gt;</mtext>",
	} {
		got, err := mathML(tex, false)
		require.NoError(t, err)
		require.Equal(t, "<math><mrow>"+want+"</mrow></math>", got)
	}
	for _, tex := range []string{`\unknown`, `{x`, `x}`, `x^`} {
		_, err := mathML(tex, false)
		require.Error(t, err, tex)
	}
}

func TestEscapedTextStaysText(t *testing.T) {
	require.Equal(t, "<p>&lt;script&gt; *a* $x$ [b](c) &amp;amp;</p>\n", string(toHTML(escape("<script> *a* $x$ [b](c) &amp;"))))
}

func TestHighlight(t *testing.T) {
	require.Equal(t, `<span class="keyword">if</span> a &lt; <span class="literal">1</span> {} <span class="comment">// &lt;σ&gt;</span>`+"\n",
		string(highlight([]byte("if a < 1 {} // <σ>\n"))))
}
