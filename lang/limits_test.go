package lang_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/lang"
)

func nested(open, inner, closer string, depth int) string {
	return strings.Repeat(open, depth) + inner + strings.Repeat(closer, depth)
}

func TestPastLimits(t *testing.T) {
	for _, c := range []struct{ src, want string }{
		{"x = " + strings.Repeat("[", 100_000), "nested more than"},
		{"x = " + nested("(", "1", ")", limit.Nesting+1), "nested more than"},
		{nested("for i in 1:2\n", "", "end\n", 100_000), "nested more than"},
		{"x = {1" + strings.Repeat(",1", 1_000_000) + "}", "too long"},
		{"x = " + strings.Repeat("-", 1000) + "1", "stacked"},
		{"x = " + nested("(", "a", ")''''''''", limit.Nesting), "stacked"},
		{"x = a" + strings.Repeat("^a", 1000), "stacked"},
		{"x = a" + strings.Repeat(".a", 1000), "stacked"},
		{"if " + strings.Repeat("not ", 1000) + "a\nend", "stacked"},
		{"x = [" + strings.Repeat("1 ", limit.Symbols/2+1) + "]", "too long"},
		{"x = [" + strings.Repeat("1 ", limit.Symbols/2-2) + "]'\ny = 1", "2:1: the model is too long"},
		{strings.Repeat("#\n", limit.Comments+2), "more than 1000000 comments"},
		{strings.Repeat("x = [1,5 2,5]\n", 1000), "takes a point"},
		{strings.Repeat("?\n", 100_000), "too many errors"},
		{strings.Repeat("\n", limit.SourceBytes+1), "larger than"},
		{"MATLAB 5.0 MAT-file\x00\x01", "not text"},
	} {
		_, diagnostics := lang.Parse("m.lmi", []byte(c.src))
		if text := diagnostics.Error(); !strings.Contains(text, c.want) || len(text) > 20_000 {
			t.Errorf("%.30q: got %d bytes, %.300s\nwant %q", c.src, len(text), text, c.want)
		}
	}
}

func TestWithinLimits(t *testing.T) {
	for _, src := range []string{
		"x = " + nested("-f(", "1", ")'", limit.Nesting),
		"x = " + nested("[1 ", "1", "\n2]", limit.Nesting),
		nested("if a\n", "", "end\n", limit.Nesting),
		"x = 1" + strings.Repeat(" + 2*x(7)", 5000),
	} {
		checkFormat(t, []byte(src))
	}
}

func literal(n int) string {
	var b strings.Builder
	b.WriteString("A = [")
	for i := range n * n {
		fmt.Fprintf(&b, " %.17g", float64(i%1999-999)/7)
		if i%n == n-1 {
			b.WriteString("\n")
		}
	}
	return b.String() + "]"
}

func constraints(n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "x(%d) + 2.5*x(%d) - x(%d) >= %d\n", i+1, i+2, i+3, i%7-3)
	}
	return b.String()
}

// products returns n lines of 20 factors, no two of the same form.
func products(n int) string {
	var b strings.Builder
	for i := range n {
		b.WriteString("x = a")
		for bit := range 19 {
			b.WriteString([]string{"*a'", "*a(1)"}[i>>bit&1])
		}
		b.WriteString("\n")
	}
	return b.String()
}

func BenchmarkParse(b *testing.B) {
	for _, c := range []struct{ name, src string }{
		{"literal 158", literal(158)},
		{"literal 500", literal(500)},
		{"constraints 10000", constraints(10_000)},
		{"constraints 100000", constraints(100_000)},
		{"sum 1000000", "x = 1" + strings.Repeat(" + x", 1_000_000)},
		{"distinct products 20000", products(20_000)},
		{"list 20000", "x = {1" + strings.Repeat(", 1", 20_000) + "}"},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if _, diagnostics := lang.Parse("m.lmi", []byte(c.src)); diagnostics != nil {
					b.Fatal(diagnostics)
				}
			}
		})
	}
}
