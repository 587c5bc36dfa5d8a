package expression

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// physics has x = 3, y = -2, z = 0.25 and t = 0.5 under evaluate.
func physics(t *testing.T) Scope {
	s := Scope{Variables: []string{"x", "y", "z"}, Constants: map[string]float64{
		"k": 2, "a": 5, "c": 7, "D": 11, "gamma": 13, "zeta": 17, "ω₀": 19, "k1": 23, "Vmax": 29, "tau_e": 31, "radius": 37,
	}}
	_, err := s.Define("F", "-x^3")
	require.NoError(t, err)
	return s
}

var proposalPattern = regexp.MustCompile(`, as in (".*")$`)

// proposal returns the expression that an error proposes, or "".
func proposal(err error) string {
	match := proposalPattern.FindStringSubmatch(err.Error())
	if match == nil {
		return ""
	}
	text, _ := strconv.Unquote(match[1])
	return text
}

func TestFollowingAHintGivesWhatWasMeant(t *testing.T) {
	const x, y, z, now, k, a, D, gamma = 3.0, -2.0, 0.25, 0.5, 2.0, 5.0, 11.0, 13.0
	s := physics(t)
	for typed, meant := range map[string]float64{
		"-kx": -k * x, "kx^2": k * x * x, "2kxy": 2 * k * x * y, "x/kD": x / (k * D), "gammax": gamma * x, "sin(kt)": math.Sin(k * now),
		"2x": 2 * x, "k x": k * x, "(x+1)(y-1)": (x + 1) * (y - 1), "x^2y": x * x * y, "2(x+1)": 2 * (x + 1), "kx(1-x)": k * x * (1 - x),
		"k(-x + 1)": k * (1 - x), "ksin(x)": k * math.Sin(x), "2π x": 2 * math.Pi * x, "sqrt(2D)": math.Sqrt(2 * D),
		"-sin x": -math.Sin(x), "sinx + 1": math.Sin(x) + 1, "sinhx": math.Sinh(x), "sin kx": math.Sin(k * x),
		"sin^2(x)": math.Pow(math.Sin(x), 2), "cos²x": math.Pow(math.Cos(x), 2),
		"-x(t)": -x, "x_t*y(t)": x * y, "F(t)": -x * x * x, "2*F(x, y, z)": -2 * x * x * x, "time": now, "PI": math.Pi,
		"e^x": math.Exp(x), "e^-kt": math.Exp(-k * now), "2e^(y)x": 2 * math.Exp(y) * x, "e**(-x)/2": math.Exp(-x) / 2,
		"x² − y³": x*x - y*y*y, "x⁻¹": 1 / x, "√x": math.Sqrt(x), "k√(2D)": k * math.Sqrt(2*D),
		"|y| + k|x - 4|": 2 + k, "k*[1 - x]": k * (1 - x), "x\u200b＋1": x + 1,
		"γ*x": gamma * x, "omega_0": 19, "k_1": 23, "-\u0445": -x,

		"x>0 and x<1": 0, "x>0 and y>0 or z>0": 1, "(x>0) & (y<0)": 1, "(x<0) | (y<0) | (z<0)": 1, "x ~= 3": 0,
		"-1 if x>0 else 1": -1, "1 if x>0 else 2 if y<0 else 3": 1, "k*(1 + x if y>0 else z) + 1": k*z + 1,
		"np.sin(x)*math.pi": math.Sin(x) * math.Pi, "np.maximum(y, 0)": 0, "np.where(y > 0, 1, x - 1)*2": 2 * (x - 1),
		"x.^2.*y./k;": x * x * y / k, "Sin[x]": math.Sin(x), "arctan(x)": math.Atan(x), "sgn(y)": -1,
		"Heaviside(t - 1)": 0, "1/sigmoid(x - 1)": 1 + math.Exp(1-x), "-square(x + y)": -1, "clip(x, 0, 1)": 1,

		`-\gamma x`: -gamma * x, `k\gamma`: k * gamma, `\frac{x+1}{2k}y`: (x + 1) / (2 * k) * y, `\sqrt{2D}`: math.Sqrt(2 * D),
		`$e^{-x^{2}}$`: math.Exp(-x * x), `k_{1} \cdot \left(1-x\right)`: 23 * (1 - x), `\omega_0^2\,x`: 19 * 19 * x,
	} {
		_, err := s.Compile(typed)
		if assert.Error(t, err, typed) && assert.NotEmpty(t, proposal(err), "%s: %v", typed, err) {
			assert.InDelta(t, meant, evaluate(t, s.Compile, proposal(err)), 1e-12*math.Abs(meant), "%s: %v", typed, err)
		}
	}
}

func TestWhatHasTwoReadingsGetsNoGuess(t *testing.T) {
	s := physics(t)
	for advice, all := range map[string][]string{
		"leave out dt and dW":       {"-k*x*dt", "-x dt + 0.5 dW", "0.5*dW_t", "dB", "k*dW1"},
		"amplitude under [noise]":   {"-x + xi(t)", "ξ(t)", "k*np.random.randn()"},
		"under [parameters], or us": {"-x/T", "K", "X", "k2", "beta", "Gamma", "gamma2", "gammab", "Kmax", "tau_i", "xt", "xx", "x2", "ac_", "5 ms", "xmax"},
		"parentheses":               {"1/2x", "x/2 D", "1/k(1+x)", "2^k x", "x/-2k", "1/(x+1)(y+1)", "x/kD^2", "2^kx", "sinx^2"},
		"write sin(…)":              {"sin x/2", "sin x^2", "sin 2x", "sin x cos x"},
		"the inverse is atan(…)":    {"tan^-1(x)", "tan^(-1) x"},
		"write exp(…)":              {"e^-k*t", "e^2x", "e^-x^2"},
		"write it out with these":   {"sinc(x)", "erfi(x)", "cosd(x)", "acot(x)", "fmod(x, 2)", "f(x)", "ac(x)"},
		"by its name (x, y, z)":     {"x(1)", "x[0]", "u[1]"},
		"at another time":           {"x(t-1)"},
		"takes no argument":         {"k(t)", "k(x)", "F(y)", "F(x - 1)", "zeta(t - 5)"},
		"a derivative":              {"-xdot", "k*dx/dt", "x'"},
		"like 1e-3":                 {"1D-3", "2.5d0"},
		"between conditions":        {"x>0 and 2 or 3"},
		"no operator":               {"1 000", "x 2"},
		"mod(a, b)":                 {"x mod 2", "x % 2"},
		"(c) == 0":                  {"not x>0", "!(x>0)"},
		"?:":                        {"if x>0 then 1 else 2", "if(x>0, 1, 2)"},
		"give only":                 {"lambda x: -x", "@(x) -x", "y = 2*x"},
		"unexpected":                {`k\x`, `\sqrt[3]{x}`, "|x - |y||"},
	} {
		for _, typed := range all {
			_, err := s.Compile(typed)
			if assert.ErrorContains(t, err, advice, typed) {
				assert.NotRegexp(t, `as in "|did you mean|product,? write`, err.Error(), typed)
			}
		}
	}
}

func TestTyposAreNamed(t *testing.T) {
	s := physics(t)
	for typed, meant := range map[string]string{"gama": "gamma", "gamam": "gamma", "gammma": "gamma", "radus": "radius", "sqtr(x)": "sqrt"} {
		_, err := s.Compile(typed)
		assert.ErrorContains(t, err, "did you mean "+strconv.Quote(meant), typed)
	}
}

func TestSuggestGuessesOnlyWhatIsClear(t *testing.T) {
	valid := []string{"dt", "std", "k1", "zeta", "sigma_x", "particles", "length_scale", "length_scale_stds", "stratonovich"}
	for word, meant := range map[string]string{"sdt": "std", "DT": "dt", "particle": "particles", "lengthscale": "length_scale", "stratanovic": "stratonovich"} {
		assert.Equal(t, "did you mean "+strconv.Quote(meant)+"?", Suggest(word, valid))
	}
	for _, word := range []string{"N", "dx", "k2", "beta", "sigma_y", "sigma", "length", ""} {
		assert.Equal(t, "the choices are "+strings.Join(valid, ", "), Suggest(word, valid), word)
	}
}

func TestAnyJumbleGetsAnErrorOrAProposalThatCompiles(t *testing.T) {
	words := strings.Fields(`x kx k F t e 2 ( ) ( ) [ ] { } | \ \frac ^ / - , . if else and mod sin where k_ ² √ np ~ = : >`)
	s, rng, proposals := physics(t), rand.New(rand.NewPCG(1, 2)), 0
	for range 5000 {
		typed := ""
		for range 1 + rng.IntN(6) {
			typed += words[rng.IntN(len(words))] + strings.Repeat(" ", rng.IntN(2))
		}
		if _, err := s.Compile(typed); err != nil && proposal(err) != "" {
			proposals++
			_, err = s.Compile(proposal(err))
			require.NoError(t, err, typed)
		}
	}
	require.Greater(t, proposals, 50)
}

func TestReciprocalFunctions(t *testing.T) {
	for identity, want := range map[string]float64{
		"sec(x)^2 - tan(x)^2": 1, "csc(x)^2 - cot(x)^2": 1, "sech(y)^2 + tanh(y)^2": 1, "coth(y)^2 - csch(y)^2": 1,
		"sec(pi)": -1, "csc(-pi/6)": -2, "cot(pi/4)": 1, "sech(log(2))": 0.8, "csch(log(2))": 4.0 / 3, "coth(log(2))": 5.0 / 3, "sech(1000*x)": 0,
	} {
		assert.InDelta(t, want, evaluate(t, scope.Compile, identity), 1e-13, identity)
	}
	own := Scope{Variables: scope.Variables, Constants: map[string]float64{"sech": 2, "cot": 3, "dt": 5, "and": 7}}
	assert.Equal(t, 2.0*3*5*7, evaluate(t, own.Compile, "sech*cot*dt*and*sech(0)"))
}

func TestAConditionGuardsWhatIsUndefined(t *testing.T) {
	for source, want := range map[string]float64{
		"x < 0 && log(-x) > 0": 0, "log(-x) > 0 && x < 0": 0, "x > 0 || log(-x) > 0": 1, "y < 0 && log(-y) > 0": 1,
		"t > 1 && log(t - 1) > 0": 0, "x < 0 && log(-x) > 0 ? 4 : 5": 5, "x < 0 ? log(-x) : 6": 6, "0 < y < log(y)": 0,
		"zero != 0 && x/zero > 1": 0, "gamma > 0 || log(-gamma) > 0": 1, "gamma && x": 1, "zero || y > 0": 0,
	} {
		assert.Equal(t, want, evaluate(t, scope.Compile, source), source)
	}
	for _, source := range []string{"x > 0 && log(-x) > 0", "x < 0 || log(-x) > 0"} {
		assert.True(t, math.IsNaN(evaluate(t, scope.Compile, source)), source)
	}
}
