package manual

import (
	"flag"
	"os"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite docs/stdlib.md")

func TestPageIsCurrent(t *testing.T) {
	const page = "../../docs/stdlib.md"
	if *update {
		if err := os.WriteFile(page, []byte(Markdown()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	saved, err := os.ReadFile(page)
	if err != nil || strings.ReplaceAll(string(saved), "\r\n", "\n") != Markdown() {
		t.Errorf("docs/stdlib.md is out of date: run go generate ./internal/manual (%v)", err)
	}
}

func TestEveryNameHasHelp(t *testing.T) {
	index := Index()
	for _, name := range Names() {
		help, err := Lookup(name)
		if _, text, _ := strings.Cut(help, "\n\n"); err != nil || strings.TrimSpace(text) == "" || !strings.Contains(index, name) {
			t.Errorf("%s: %v, with the help %q", name, err, help)
		}
	}
}

func TestProse(t *testing.T) {
	got := prose("Some P has\n  A'*P + P*A < 0\nfor a*b*c.\n\nMore.")
	if want := "\nSome P has\n\n    A'*P + P*A < 0\n\nfor a\\*b\\*c.\n\nMore.\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
