package model

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"fpflow/internal/expression"
)

// byVariable lists the sections whose keys are the variables.
var byVariable = []string{"drift", "noise", "boundaries"}

// synonyms has, for a key or a value of the format, other words that mean just the same.
var synonyms = map[string]string{
	"variables":   "vars var state states",
	"calculus":    "interpretation convention",
	"parameters":  "params param pars constants consts",
	"definitions": "defs functions auxiliary",
	"drift":       "equations dynamics rhs",
	"boundaries":  "boundary bounds bc walls domain",
	"initial":     "init ic start initialcondition initialconditions",
	"time":        "tspan timespan",
	"solver":      "numerics options",

	"mean":         "mu x0 center centre loc average",
	"std":          "sd stdev stddev sigma",
	"covariance":   "cov",
	"lower":        "min low lo left",
	"upper":        "max high hi right",
	"samples":      "file path",
	"kind":         "type",
	"end":          "t tmax tend tf tfinal final stop duration horizon",
	"every":        "saveat interval dtout",
	"particles":    "n nparticles numparticles paths npaths trajectories",
	"dt":           "step timestep stepsize",
	"inducing":     "m inducingpoints",
	"seed":         "randomseed randomstate rng",
	"length_scale": "l lengthscale",
	"method":       "algorithm scheme",

	"reflecting": "reflective noflux",
	"absorbing":  "absorptive killing",
	"periodic":   "circular cyclic",
	"montecarlo": "mc",
}

// nearSynonyms has the words whose value cannot simply be moved to our key, by their labels.
var nearSynonyms = map[string]string{
	"diffusion":        "the section is [noise], and it takes amplitudes: σ for σ dW, or sqrt(2*D) for D ∂²p/∂x²",
	"volatility":       "the section is [noise]",
	"potential":        "give the force, which is minus the potential's gradient, under [drift]",
	"initial.variance": "give std, which is the square root of the variance",
	"initial.var":      "give std, which is the square root of the variance",
	"time.start":       "time always starts at 0",
	"time.t0":          "time always starts at 0",
	"time.step":        "every is the time between output rows, and dt under [solver] is the solver's step",
	"time.steps":       "every is the time between output rows, and dt under [solver] is the solver's step",
}

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

// suggest is expression.Suggest with the format's synonyms.
func suggest(word string, valid []string) string {
	if meant := synonym(word, valid); meant != "" {
		return fmt.Sprintf("did you mean %q?", meant)
	}
	return expression.Suggest(word, valid)
}

// synonym returns the one of valid that word is another word for, or "".
func synonym(word string, valid []string) string {
	for _, key := range valid {
		if slices.Contains(strings.Fields(synonyms[key]), separators.Replace(strings.ToLower(word))) {
			return key
		}
	}
	return ""
}

// home says where a key of the format belongs, or is "" for any other.
func home(key string) string {
	if slices.Contains(settings, key) {
		return "at the top of the file, above the first section"
	}
	if section := sectionOf(key); section != "" {
		return "under [" + section + "]"
	}
	return ""
}

func sectionOf(key string) string {
	for section, keys := range fixedKeys {
		if slices.Contains(keys, key) {
			return section
		}
	}
	return ""
}

// leftSide matches dx, dx/dt, x', xdot and the like, and captures the x.
var leftSide = regexp.MustCompile(`^(?:d(.+?)(?:\(t\))?(?: ?/ ?dt|_?dt)?|(.+?)(?:'|'\(t\)|_?dot)|\\dot\{(.+)\})$`)

// keyAdvice says what is wrong with e, whose key is not among the valid ones of its section.
func (l *loader) keyAdvice(section, e entry, valid []string) string {
	variables, _ := l.root.get("variables").value.([]any)
	isVariable := func(name string) bool { return slices.Contains(variables, any(name)) }
	_, isSection := e.value.(map[string]any)
	takesVariables := slices.Contains(byVariable, section.label)
	isNoiseLevel := section.label == "noise" && sectionOf(e.key) == "initial"
	derivative := leftSide.FindStringSubmatch(e.key)
	switch {
	case nearSynonyms[strings.ToLower(e.label)] != "" && (isSection || section.label != ""):
		return "unknown name; " + nearSynonyms[strings.ToLower(e.label)]
	case section.label == "initial" && (isVariable(e.key) || isVariable(strings.TrimRight(e.key, "_0"))):
		return "the start is given by mean, in the order of the variables, and by std, which is 0 for a point"
	case isVariable(e.key) && section.label == "":
		return "a variable's equation goes under [drift] and [noise]"
	case takesVariables && derivative != nil && isVariable(strings.Join(derivative[1:], "")):
		return fmt.Sprintf(`the key is the variable alone: %s = "…"`, strings.Join(derivative[1:], ""))
	case !isSection && !isVariable(e.key) && l.isUndeclared(e.key):
		return fmt.Sprintf("%s is used in an expression, so it belongs in variables, under [parameters] or under [definitions]", e.key)
	case home(e.key) != "" && !isSection && !isNoiseLevel && !l.root.get(sectionOf(e.key)).get(e.key).given():
		return fmt.Sprintf("%s belongs %s", e.key, home(e.key))
	case takesVariables:
		return "unknown name; " + expression.Suggest(e.key, valid)
	case section.label == "" && !isSection:
		return "unknown name outside any section; " + suggest(e.key, settings)
	}
	return "unknown name; " + suggest(e.key, valid)
}

// isUndeclared reports whether an expression uses name, which is neither a parameter nor a definition.
func (l *loader) isUndeclared(name string) bool {
	return l.root.namesWithin()[name] && expression.CheckName(name) == nil &&
		!l.root.get("parameters").get(name).given() && !l.root.get("definitions").get(name).given()
}
