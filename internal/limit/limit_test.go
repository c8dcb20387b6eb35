package limit

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// constants returns every constant of this package, so that a new one cannot go undocumented.
func constants(t *testing.T) map[string]string {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "limit.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := new(types.Config).Check("limit", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	values := map[string]string{}
	for _, name := range pkg.Scope().Names() {
		if c, ok := pkg.Scope().Lookup(name).(*types.Const); ok {
			values[name] = c.Val().String()
		}
	}
	return values
}

func TestManualStatesEveryLimit(t *testing.T) {
	manual, err := os.ReadFile("../../docs/limits.md")
	if err != nil {
		t.Fatal(err)
	}
	want, stated := constants(t), map[string]string{}
	for _, row := range regexp.MustCompile("\\| ([\\d,]+)( MiB)? \\| `(\\w+)` \\|").FindAllStringSubmatch(string(manual), -1) {
		figure, _ := strconv.Atoi(strings.ReplaceAll(row[1], ",", ""))
		if row[2] != "" {
			figure <<= 20
		}
		name := row[3]
		if stated[name] = strconv.Itoa(figure); stated[name] != want[name] {
			t.Errorf("the manual gives %s as %d, but it is %s", name, figure, want[name])
		}
	}
	if !maps.Equal(stated, want) {
		t.Errorf("the manual states %v, but the limits are %v", stated, want)
	}
}

func TestMatrixFits(t *testing.T) {
	for shape, want := range map[[2]int]bool{
		{0, 0}: true, {MatrixEntries, 1}: true, {MatrixEntries, 2}: false,
		{-1, -1}: false, {0, math.MaxInt}: false, {math.MaxInt, math.MaxInt}: false,
	} {
		if MatrixFits(shape[0], shape[1]) != want {
			t.Errorf("MatrixFits%v is not %v", shape, want)
		}
	}
}
