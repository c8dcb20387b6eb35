package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/lmic-lang/lmic/internal/peer"
)

var update = flag.Bool("update", false, "rewrite expected output and generated documentation")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"lmic": main}) }

// TestScripts runs each file of testdata/script: commands as a user types them, what they must
// print, and the files that they work on.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "json": checkJSON, "needs": needs},
		Setup: func(env *testscript.Env) error {
			env.Values[testKey{}] = env.T()
			env.Setenv("HOME", env.WorkDir)
			return nil
		},
	})
}

// needs is the command "needs PROGRAM", which skips the rest of a script on a machine without it.
// For "needs scipy" it sets $PYTHON.
func needs(ts *testscript.TestScript, _ bool, args []string) {
	t := ts.Value(testKey{}).(testing.TB)
	if args[0] == "scipy" {
		ts.Setenv("PYTHON", peer.Python(t))
	} else {
		peer.Path(t, args[0])
	}
}

type testKey struct{}

// exits is the command "exits CODE PROGRAM ARGUMENT...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if e, ok := errors.AsType[*exec.ExitError](err); ok {
		code = e.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// checkJSON is the command "json FILE PATH [WANT]". FILE is one JSON value with something at PATH,
// such as errors.0.line, which is the text WANT or, to 1e-6, the number. Negated, nothing is there.
func checkJSON(ts *testscript.TestScript, negated bool, args []string) {
	var got any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &got))
	for key := range strings.SplitSeq(args[1], ".") {
		object, _ := got.(map[string]any)
		array, _ := got.([]any)
		if got = object[key]; array != nil {
			if k, err := strconv.Atoi(key); err == nil && k < len(array) {
				got = array[k]
			}
		}
	}
	if (got == nil) != negated {
		ts.Fatalf("%s is %v", args[1], got)
	}
	if len(args) == 2 {
		return
	}
	number, isNumber := got.(float64)
	want, err := strconv.ParseFloat(args[2], 64)
	if near := isNumber && err == nil && math.Abs(number-want) <= 1e-6*(1+math.Abs(want)); !near && fmt.Sprint(got) != args[2] {
		ts.Fatalf("%s is %v, want %s", args[1], got, args[2])
	}
}
