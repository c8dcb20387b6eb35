package lmic_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic"
	"github.com/lmic-lang/lmic/lang"
)

// TestModels solves each model under testdata and examples, and compares the result with its comments:
//
//	# expect status optimal|feasible
//	# expect objective 2.4 [TOL]             any JSON key, such as variables.Y or certified
//	# expect dual LABEL [[1,0],[0,0]] [TOL]
//	# expect conflict ["a","b"]              in any order
//	# expect warning WORDS                   also note and reason; "no warning" for none
//	# expect error WORDS                     on this very line
//
// Numbers agree when |got − want| ≤ TOL·(1 + |want|). TOL is 1e-6 unless given.
func TestModels(t *testing.T) {
	cases, _ := filepath.Glob("testdata/*/*.lmi")
	examples, _ := filepath.Glob("examples/*/*.lmi")
	if len(cases) == 0 || len(examples) == 0 {
		t.Fatal("no models")
	}
	for _, path := range append(cases, examples...) {
		t.Run(strings.TrimPrefix(filepath.ToSlash(path), "testdata/"), func(t *testing.T) {
			t.Parallel()
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			got, faults := solveFile(t, path)
			expectations := 0
			for i, line := range strings.Split(string(source), "\n") {
				if _, text, ok := strings.Cut(line, "# expect "); ok {
					expectations++
					if found, met := check(got, faults, i+1, strings.Fields(text)); !met {
						t.Errorf("line %d: want %s, got %v (status %v: %v%v)", i+1, text, found, got["status"], got["reason"], faults)
					}
				}
			}
			if expectations == 0 {
				t.Error("the model expects nothing")
			}
		})
	}
}

func solveFile(t *testing.T, path string) (got map[string]any, faults lang.Diagnostics) {
	model, err := lmic.Load(path)
	var result *lmic.Result
	if err == nil {
		result, err = model.Solve(t.Context(), lmic.Options{})
	}
	if errors.As(err, &faults) {
		return nil, faults
	}
	if err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(result)
	if err == nil {
		err = json.Unmarshal(text, &got)
	}
	if err != nil {
		t.Fatal(err)
	}
	return got, nil
}

func check(got map[string]any, faults lang.Diagnostics, line int, words []string) (found any, met bool) {
	key, rest := words[0], words[1:]
	phrase := strings.Join(rest, " ")
	switch key {
	case "status":
		return got[key], slices.Contains(strings.Split(phrase, "|"), fmt.Sprint(got[key]))
	case "warning", "note":
		return got[key+"s"], strings.Contains(fmt.Sprint(got[key+"s"]), phrase)
	case "reason":
		return got[key], strings.Contains(fmt.Sprint(got[key]), phrase)
	case "no":
		return got[phrase+"s"], got != nil && got[phrase+"s"] == nil
	case "error":
		return faults, slices.ContainsFunc(faults, func(d lang.Diagnostic) bool {
			return d.Span.Line() == line && strings.Contains(d.Message+" "+d.Hint, phrase)
		})
	case "conflict":
		var want []any
		names, _ := got[key].([]any)
		return names, json.Unmarshal([]byte(phrase), &want) == nil && len(names) == len(want) &&
			!slices.ContainsFunc(want, func(name any) bool { return !slices.Contains(names, name) })
	case "dual":
		constraints, _ := got["constraints"].([]any)
		for _, c := range constraints {
			if c := c.(map[string]any); c["name"] == rest[0] {
				found = c["dual"]
			}
		}
		rest = rest[1:]
	default:
		found = got
		for part := range strings.SplitSeq(key, ".") {
			object, _ := found.(map[string]any)
			found = object[part]
		}
	}
	var want any
	tolerance, err := 1e-6, json.Unmarshal([]byte(rest[0]), &want)
	if err == nil && len(rest) > 1 {
		tolerance, err = strconv.ParseFloat(rest[1], 64)
	}
	return found, err == nil && near(found, want, tolerance)
}

func near(got, want any, tolerance float64) bool {
	switch want := want.(type) {
	case float64:
		x, ok := got.(float64)
		return ok && math.Abs(x-want) <= tolerance*(1+math.Abs(want))
	case []any:
		items, _ := got.([]any)
		return slices.EqualFunc(items, want, func(g, w any) bool { return near(g, w, tolerance) })
	default:
		return got == want
	}
}
