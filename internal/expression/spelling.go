package expression

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// greek names the letters from α to ω, in the order of Unicode, which has two forms of sigma.
var greek = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu
	nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega`)

var (
	anyName = regexp.MustCompile(namePattern)
	// Cyrillic and Greek letters, each before the Latin one that it looks like.
	lookAlikes = strings.NewReplacer(strings.Split("аaсcеeкkоoрpхxуyАAВBСCЕEНHКKМMОOРPТTХXοoΑAΒBΕEΗHΙIΚKΜMΝNΟOΡPΤTΧXΥYΖZ", "")...)
)

// Twin returns the one of names that is the same word as name in another Unicode encoding, such as
// the micro sign µ for the Greek μ. It returns name itself if that is among them, or has no twin.
func Twin(name string, names []string) string {
	plain := func(name string) string { return strings.ReplaceAll(norm.NFC.String(name), "\u00b5", "\u03bc") }
	if isASCII := len(name) == utf8.RuneCountInString(name); isASCII || slices.Contains(names, name) {
		return name
	}
	wanted := plain(name)
	if twin, ok := only(names, func(other string) bool { return plain(other) == wanted }); ok {
		return twin
	}
	return name
}

// Respell replaces each name in source by its Twin.
func Respell(source string, names []string) string {
	if len(source) > MaxLength {
		return source // Compile refuses it
	}
	return anyName.ReplaceAllStringFunc(source, func(name string) string { return Twin(name, names) })
}

// skeleton is equal for names that a reader takes for the same, such as ω₀, omega_0 and omega0.
func skeleton(name string) string {
	var text strings.Builder
	for _, r := range lookAlikes.Replace(norm.NFKC.String(name)) {
		switch lower := unicode.ToLower(r); {
		case r == '_':
		case lower < 'α' || lower > 'ω':
			text.WriteRune(r)
		case r == lower:
			text.WriteString(greek[lower-'α'])
		default:
			text.WriteString(strings.ToUpper(greek[lower-'α'][:1]) + greek[lower-'α'][1:])
		}
	}
	return text.String()
}

func isGreek(name string) bool { return slices.Contains(greek, strings.ToLower(name)) }

// only returns the name that matches, if exactly one does.
func only(names []string, matches func(string) bool) (string, bool) {
	found := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !matches(name) })
	if len(found) != 1 {
		return "", false
	}
	return found[0], true
}

// isSwap reports whether two words differ by an exchange of neighbouring letters alone.
func isSwap(word, meant string) bool {
	letters := []rune(word)
	for i := 1; i < len(letters) && len(word) == len(meant); i++ {
		swapped := slices.Concat(letters[:i-1], []rune{letters[i], letters[i-1]}, letters[i+1:])
		if unicode.IsLetter(letters[i]) && string(swapped) == meant {
			return true
		}
	}
	return false
}

// isTypo reports whether word is a slip of the finger for meant. Scientists name different things
// almost alike, so these are not: k1 and k2, beta and zeta, Vmax and Kmax, tau_e and tau_i, rate and rate0.
func isTypo(word, meant string) bool {
	const shortest = 4 // letters; among shorter names any change gives another name
	a, b := []rune(word), []rune(meant)
	switch {
	case len(a) == 0 || len(b) < shortest || isGreek(word) || subscript(word) != subscript(meant):
		return false
	case isSwap(word, meant):
		return true
	case a[0] != b[0] || len(a) > len(b)+1 || levenshtein.ComputeDistance(word, meant) != 1:
		return false
	case isGreek(meant):
		return len(a) <= len(b) || a[len(a)-1] == b[len(b)-1]
	}
	return a[len(a)-1] == b[len(b)-1] && (len(a) != len(b) || len(b) > shortest+1)
}

var subscriptPattern = regexp.MustCompile(`(_.{1,3}|[\d₀-₉]+)$`)

func subscript(name string) string { return subscriptPattern.FindString(name) }

// Suggest returns advice on a word that has to be one of the valid ones: the one
// that was clearly meant, or else a list of all.
func Suggest(word string, valid []string) string {
	if len(valid) == 0 {
		return "none is defined"
	}
	// Of solver.seed, only seed counts.
	short := func(key string) string { return strings.ToLower(key[strings.LastIndex(key, ".")+1:]) }
	word = short(word[:min(len(word), longestName)])
	for _, matches := range []func(key string) bool{
		func(key string) bool { return skeleton(word) == skeleton(key) },
		func(key string) bool {
			return isTypo(word, key) || len(key) > 2 && isSwap(word, key) || word == key+"s"
		},
		func(key string) bool { return len(word) > 3 && strings.HasPrefix(key, word) && subscript(key) == "" },
		func(key string) bool {
			return len(key) > 8 && subscript(key) == "" && levenshtein.ComputeDistance(word, key) <= 2
		},
	} {
		if meant, ok := only(valid, func(key string) bool { return matches(short(key)) }); ok {
			return fmt.Sprintf("did you mean %q?", meant)
		}
	}
	return "the choices are " + list(valid)
}

func list(names []string) string {
	const longest = 20
	if len(names) > longest {
		names = append(names[:longest:longest], "…")
	}
	return strings.Join(names, ", ")
}
