package compile_test

import (
	"context"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/interp"
	"github.com/lmic-lang/lmic/lang"
)

// caughtPanic is in the hint of a diagnostic that stands for a panic.
const caughtPanic = "the computation ended with"

const declarations = "var t\nvar x: vector(2)\nvar P: symmetric(2)\nvar H: hermitian(2)\n"

// exercise compiles a text and evaluates it at a point. Any fault must be a diagnostic with a place.
func exercise(t *testing.T, text string) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	file, _ := lang.Parse("model.lmi", []byte(text))
	p, err := compile.Compile(ctx, file, compile.Config{ReadFile: func(string) ([]byte, error) { return nil, fs.ErrNotExist }})
	var diagnostics lang.Diagnostics
	switch {
	case errors.As(err, &diagnostics):
		for _, d := range diagnostics {
			if d.Span.Source == nil || strings.Contains(d.Hint, caughtPanic) || strings.Contains(d.Error(), "%!") && !strings.Contains(text, "%!") {
				t.Errorf("%v\nin the model\n%s", d, text)
			}
		}
	case err == nil && len(p.Problem.Cost) < 1000:
		for _, w := range p.Evaluate(1, randomPoint(rand.New(rand.NewPCG(1, 1)), p)).Warnings {
			if strings.Count(w, "cannot be worked out") > 1 {
				t.Errorf("%s\nin the model\n%s", w, text)
			}
		}
	case err != nil && ctx.Err() == nil:
		t.Error(err)
	}
}

func FuzzCompile(f *testing.F) {
	paths, _ := filepath.Glob(filepath.Join("testdata", "*", "*.lmi"))
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
		if strings.Contains(path, "errors") || strings.Contains(path, "constants") {
			for line := range strings.Lines(string(text)) { // short inputs mutate faster
				code, _, _ := strings.Cut(line, "#")
				f.Add(declarations + "A = [1 2; 3 4]; M = A; B = [0; 1]; v = 1:3\n" + code)
			}
		}
	}
	f.Fuzz(exercise)
}

// Every function and operator meets every kind of value, in a constraint and in an output.
func TestOddArguments(t *testing.T) {
	values := []string{
		"0", "2", "-1", "0.5", "inf", "1i", "[]", "zeros(0,2)", "zeros(2,0)", "zeros(1,0)", "zeros(2)", "[1,2]", "[1;0]", "[2,1;1,2]", "[1,2i;0,1]",
		"[1e308,1e308;1e308,-1e308]", "I", "(t*I)", "(I/t)", "t", "x", "x'", "P", "H", "norm(x)", "inv(P)", "null(P)", "{}", "{P,1}", `"fro"`, "true",
	}
	forms := []string{"[@,@;@,@]", "[@,@;*,@]", "[@;@]", "[@,@]", "(@)(@)", "(@)(@,@)", "(@)(:,end)", "(@){@}", "(@).A", "@:@", "(not @)", "-@'"}
	for op := range strings.FieldsSeq(`+ - * / \ ^ .* ./ .^ == < .>= and`) {
		forms = append(forms, "(@ "+op+" @)")
	}
	for _, topic := range interp.Builtins() {
		for _, args := range []string{"(@)", "(@,@)", "(@,@,@)"} {
			if strings.Count(args, ",") <= strings.Count(topic.Signature, ",") && strings.Contains(topic.Signature, "(") {
				forms = append(forms, topic.Name+args)
			}
		}
	}
	uses := []string{"output y = #", "# <= @", "# == @", "a, b = #\noutput a, b", "M = @\nM(@) = #\noutput M", "M = @\nM(@,@) = #\noutput M", "minimize #"}
	r := rand.New(rand.NewPCG(7, 7))
	for _, form := range forms {
		for range 40 {
			text := strings.Replace(uses[r.IntN(len(uses))*r.IntN(2)], "#", form, 1)
			for strings.Contains(text, "@") {
				text = strings.Replace(text, "@", values[r.IntN(len(values))], 1)
			}
			exercise(t, declarations+text)
		}
	}
}
