package playground

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"path"
	"strings"
)

// examples is the content of examples.json.
type examples struct {
	Models map[string]string `json:"models"` // by topic/name
	Data   map[string][]byte `json:"data"`   // by file name, as a model in a browser has no folder
}

// encodeExamples returns the models and data files in the folders of examples/.
func encodeExamples(folder fs.FS) ([]byte, error) {
	files, err := fs.Glob(folder, "*/[^.]*.*")
	if err != nil {
		return nil, err
	}
	all := examples{map[string]string{}, map[string][]byte{}}
	for _, file := range files {
		content, err := fs.ReadFile(folder, file)
		if err != nil {
			return nil, err
		}
		if name, isModel := strings.CutSuffix(file, ".lmi"); isModel {
			all.Models[name] = narrowed(withoutExpectations(string(content)))
		} else if name = path.Base(file); all.Data[name] == nil {
			all.Data[name] = content
		} else {
			return nil, fmt.Errorf("two folders of examples have a data file %s, and the playground needs one name for each", name)
		}
	}
	return json.Marshal(all)
}

// withoutExpectations drops the comments that tell the tests the answer, which an edit would belie.
func withoutExpectations(model string) string {
	var kept strings.Builder
	for line := range strings.Lines(strings.ReplaceAll(model, "\r\n", "\n")) {
		if !strings.HasPrefix(line, "# expect ") {
			kept.WriteString(line)
		}
	}
	return strings.TrimSpace(kept.String()) + "\n"
}

// narrowed wraps the comment that opens a model anew, to fit an editor that has half of a screen.
func narrowed(model string) string {
	const columns = 64
	var words []string
	for strings.HasPrefix(model, "# ") {
		var line string
		line, model, _ = strings.Cut(model[len("# "):], "\n")
		words = append(words, strings.Fields(line)...)
	}
	var lines []string
	for _, word := range words {
		if len(lines) == 0 || len(lines[len(lines)-1])+1+len(word) > columns {
			lines = append(lines, "#")
		}
		lines[len(lines)-1] += " " + word
	}
	return strings.Join(append(lines, model), "\n")
}
