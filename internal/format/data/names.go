package data

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/lmic-lang/lmic/internal/format/matfile"
	"github.com/lmic-lang/lmic/internal/value"
)

// usableNames returns the names of a record as rename spells them, made distinct by a suffix _2,
// _3 and so on. A name that rename leaves alone has the first claim to itself.
func usableNames(record value.Record, rename func(string) string) []string {
	names, taken := make([]string, len(record)), map[string]int{}
	for i, f := range record {
		if rename(f.Name) == f.Name && taken[f.Name] == 0 {
			names[i], taken[f.Name] = f.Name, 1
		}
	}
	for i, f := range record {
		if names[i] != "" {
			continue
		}
		base := rename(f.Name)
		name := base
		for taken[name] > 0 {
			taken[base]++
			suffix := "_" + strconv.Itoa(taken[base])
			name = fmt.Sprintf("%.*s%s", matfile.MaxNameBytes-len(suffix), base, suffix)
		}
		names[i], taken[name] = name, 1
	}
	return names
}

// identifier joins the words of a name with underscores: P{2} is P_2, and f.P is f_P.
func identifier(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if len(words) == 0 {
		return "x"
	}
	return strings.Join(words, "_")
}

// greek spells the letters from α to ω.
var greek = [...]string{
	"alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
	"xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
}

var matlabKeywords = []string{
	"break", "case", "catch", "classdef", "continue", "else", "elseif", "end", "for", "function", "global",
	"if", "otherwise", "parfor", "persistent", "return", "spmd", "switch", "try", "while",
}

// matlabName is identifier within MATLAB's rules: ASCII, a letter first, short, and no keyword.
func matlabName(name string) string {
	var ascii strings.Builder
	for _, r := range identifier(name) {
		switch lower := unicode.ToLower(r); {
		case r <= unicode.MaxASCII:
			ascii.WriteRune(r)
		case lower < 'α' || lower > 'ω':
			fmt.Fprintf(&ascii, "u%04X", r)
		case lower == r:
			ascii.WriteString(greek[r-'α'])
		default:
			spelled := greek[lower-'α']
			ascii.WriteString(strings.ToUpper(spelled[:1]) + spelled[1:])
		}
	}
	name = ascii.String()
	if !unicode.IsLetter(rune(name[0])) || slices.Contains(matlabKeywords, name) {
		name = "x" + name
	}
	return name[:min(len(name), matfile.MaxNameBytes)]
}
