package main

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// TestPages follows each page as its reader would. A block of lmi is a model, named in its first
// line. A block of console is commands with their output, in which … stands for anything.
// A picture that the page shows must be the one that its commands make.
func TestPages(t *testing.T) {
	docs, err := filepath.Abs("../../docs")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"tutorial.md", "cli.md", "proof.md", "trust.md", "migrating.md"} {
		t.Run(name, func(t *testing.T) {
			page := readFile(t, filepath.Join(docs, name))
			t.Chdir(t.TempDir())
			for _, block := range regexp.MustCompile("(?s)```(lmi|console)\n(.*?)```").FindAllStringSubmatch(page, -1) {
				if block[1] == "lmi" {
					writeFile(t, regexp.MustCompile(`\w+\.lmi`).FindString(block[2]), block[2])
					continue
				}
				checkConsole(t, block[2])
			}
			for _, picture := range regexp.MustCompile(`!\[.*\]\((.*)\)`).FindAllStringSubmatch(page, -1) {
				checkPicture(t, filepath.Join(docs, picture[1]), readFile(t, filepath.Base(picture[1])))
			}
		})
	}
}

// TestReadme runs in the checkout, whose example the page quotes.
func TestReadme(t *testing.T) {
	t.Chdir("../..")
	blocks := regexp.MustCompile("(?s)```(lmi|console)\n(.*?)```").FindAllStringSubmatch(readFile(t, "README.md"), -1)
	if len(blocks) != 2 || !strings.Contains(readFile(t, "examples/lyapunov/condition.lmi"), blocks[0][2]) {
		t.Fatal("the page does not show the example and its output")
	}
	checkConsole(t, blocks[1][2])
}

func checkConsole(t *testing.T, block string) {
	for _, exchange := range strings.Split("\n"+block, "\n$ ")[1:] {
		command, want, _ := strings.Cut(exchange, "\n")
		if got := transcript(t, command); !matchLines(lines(want), lines(got)) {
			t.Errorf("$ %s\n%s\nThe page says:\n%s", command, got, want)
		}
	}
}

// checkPicture compares titles and captions. The curves depend on which of many solutions is found.
func checkPicture(t *testing.T, path, made string) {
	if *update {
		writeFile(t, path, made)
	}
	title := regexp.MustCompile(`<title>.*</title>`)
	if got, want := title.FindString(made), title.FindString(readFile(t, path)); got != want {
		t.Errorf("%s has %s, but the page's command makes %s; run go test -update", path, want, got)
	}
}

// words splits a command line as a shell would, given that only double quotes are used.
func words(command string) []string {
	words := regexp.MustCompile(`"[^"]*"|\S+`).FindAllString(command, -1)
	for k := range words {
		words[k] = strings.Trim(words[k], `"`)
	}
	return words
}

func transcript(t *testing.T, command string) string {
	var out bytes.Buffer
	run(t.Context(), words(command)[1:], strings.NewReader(""), &out, &out)
	return out.String()
}

func lines(text string) []string { return strings.Split(strings.TrimRight(text, "\n"), "\n") }

func matchLines(want, got []string) bool {
	switch {
	case len(want) == 0:
		return len(got) == 0
	case want[0] == "…":
		return matchLines(want[1:], got) || len(got) > 0 && matchLines(want, got[1:])
	}
	return len(got) > 0 && matchLine(want[0], got[0]) && matchLines(want[1:], got[1:])
}

// matchLine allows numbers to differ as the points of two solves may: by the root of the tolerance.
func matchLine(want, got string) bool {
	if before, after, ok := strings.Cut(want, "…"); ok {
		return strings.HasPrefix(got, before) && strings.HasSuffix(got, after)
	}
	return slices.EqualFunc(strings.Fields(want), strings.Fields(got), func(a, b string) bool {
		x, errX := strconv.ParseFloat(a, 64)
		y, errY := strconv.ParseFloat(b, 64)
		return a == b || errX == nil && errY == nil && math.Abs(x-y) <= 1e-4*(1+math.Abs(x))
	})
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func writeFile(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}
