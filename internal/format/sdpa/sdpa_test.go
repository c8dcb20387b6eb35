package sdpa

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/solver"
)

const (
	header = "2\n2\n2 -2\n10 -2.5\n"
	body   = "0 1 1 1 1\n0 2 2 2 -3\n1 1 1 2 0.5\n1 2 1 1 1\n2 1 2 2 150\n"
)

var example = &solver.Problem{
	B: []float64{-10, 2.5},
	Blocks: []solver.Block{
		{
			Cone: solver.Semidefinite, Size: 2,
			C: []solver.Entry{{Row: 0, Col: 0, Value: -1}},
			A: []solver.Coefficient{{Var: 0, Row: 0, Col: 1, Value: -0.5}, {Var: 1, Row: 1, Col: 1, Value: -150}},
		},
		{
			Cone: solver.Nonnegative, Size: 2,
			C: []solver.Entry{{Row: 1, Value: 3}},
			A: []solver.Coefficient{{Var: 0, Row: 0, Value: -1}},
		},
	},
}

// spellings state the example in the ways that files do.
var spellings = map[string]string{
	"plain.dat-s":    header + body,
	"misnamed.dat":   header + body,
	"windows.DAT-S":  "\ufeff" + strings.ReplaceAll(header+body, "\n", "\r\n") + "\x1a",
	"comments.dat-s": "\"title 1 2\n\n* more\n2 = mDIM\n2 blocks, 1 diagonal\n(2, -2) = bLOCKsTRUCT\n{+1.0D+01, -2.5}\n* F0\n" + body + "# end",
	"wrapped.dat-s":  "2\n2\n2\n-2\n10\n-2.5\n0 1 1\n1 1 0 2 2 2 -3 1 1\n1 2 0.5\n1 2 1 1 1 2 1 2 2 150",
	"shuffled.dat-s": header + "2\t1\t2\t2\t1.5e2\n1,2,1,1,1.\n1 1 2 1 .5 * lower\n2 1 1 1 0\n0.0 2.0 2.0 2.0 −3\n0\u00a01 1 1 1\n",
	"braces.dat":     header + "{{{1,0},{0,0}},{0,-3}}\n{{{0,.5},{.5,0}},{1,0}}\n{{{0,0},{0,150}},{0,0}}\n",
	"braces.dat-s":   header + "{{{1,0},{0,0}},{0,-3}}\n{{{0,.5},{.5,0}},{1,0}}\n{{{0,0},{0,150}},{0,0}}\n",
	"bare.dat":       header + "1 0\n0 0\n0 -3\n0 .5\n.5 0\n1 0\n0 0\n0 150\n0 0\n",
}

func TestSpellingsAgree(t *testing.T) {
	for name, src := range spellings {
		if got, err := Parse(name, []byte(src)); err != nil || !reflect.DeepEqual(got, example) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

var faults = []struct{ name, src, want string }{
	{"f.dat-s", "", "1:1: the file ends where the number of variables should be"},
	{"f.dat-s", "var x\n", `1:1: the number of variables must be a finite number, but is "var"`},
	{"f.dat-s", "99999999999\n1\n1\n", "1:1: the number of variables must be between 1 and"},
	{"f.dat-s", "1\n1\n1000000\n1\n", "3:1: a block size must be between"},
	{"f.dat-s", "1\n2\n-9000000 -9000000\n1\n", "3:10: the block sizes add up to more than"},
	{"f.dat-s", "1\n1\n0\n1\n", "3:1: a block size cannot be 0"},
	{"f.dat-s", "1\n1\n2.5\n1\n", "3:1: a block size must be a whole number"},
	{"f.dat-s", "2\n1\n2 -2\n10 -2.5\n" + body, "3:3: the block sizes should end before this number"},
	{"f.dat-s", "2\n2\n2 -2\n10\n" + body, "5:3: the coefficients of the objective should end before this number"},
	{"f.dat-s", "2\n2\n2 -2\n10 -2,5\n" + body, "4:7: the coefficients of the objective should end"},
	{"f.dat-s", "2\n2\n2 -2\n10 inf\n" + body, `4:4: a coefficient of the objective must be a finite number, but is "inf"`},
	{"f.dat-s", header + body + "2 1 1 1 NaN\n", `10:9: the value of an entry must be a finite number, but is "NaN"`},
	{"f.dat-s", header + body + "2 1 1 1 2*3\n", `10:9: the value of an entry must be a finite number, but is "2*3"`},
	{"f.dat-s", header + body + "*INTEGER\n*1\n", "10:1: this section declares integer variables"},
	{"f.dat-s", header + body + "3 1 1 1 1\n", "10:1: the matrix number must be between 0 and 2"},
	{"f.dat-s", header + body + "2 3 1 1 1\n", "10:3: the block number must be between 1 and 2"},
	{"f.dat-s", header + body + "2 1 0 1 1\n", "10:5: the row must be between 1 and 2"},
	{"f.dat-s", header + body + "2 1 1 3 1\n", "10:7: the column must be between 1 and 2"},
	{"f.dat-s", header + body + "2 2 1 2 1\n", "10:7: entry (1,2) is off the diagonal of block 2"},
	{"f.dat-s", header + body + "1 1 1 2 0\n", "10:1: entry (1,2) of block 1 of matrix 1 was already given on line 7"},
	{"f.dat-s", header + body + "1 1 2 1 0.5\n", "10:1: entry (2,1) of block 1 of matrix 1 is the mirror image of the one on line 7"},
	{"f.dat-s", header + body + "2 1 1", "10:1: an entry is five numbers (matrix, block, row, column, value), but this line has 3"},
	{"f.dat-s", header + "0 1 2 2\n" + body, "5:1: an entry is five numbers"},
	{"f.dat-s", header + "0 1 2 2 1,5\n" + body, "5:1: an entry is five numbers"},
	{"f.dat-s", header + "0 1 1 1 1\n1 1 1 1 1\n", "6:9: the file ends with no entry of matrix 2"},
	{"f.dat", header + body + "2 1 1 3 1\n", "10:7: the column must be between 1 and 2"},
	{"f.dat", header + "{1 0 0 0} {0 -3}\n", "5:14: the header calls for 18 numbers in 3 dense matrices, but the file has 6"},
	{"f.dat", "1\n1\n2\n1\n{1 0\n0 1}\n{1 2\n3 1}\n", "8:1: block 1 of matrix 1 is not symmetric: entry (2,1) is 3, but (1,2) is 2"},
	{"f.dat", "1\n1\n-5\n1\n0 1 1 1 1\n1 1 2 2 1\n", "5:1: the matrices can be read both as sparse entries and as dense rows"},
}

func TestFaultsAreNamed(t *testing.T) {
	for _, f := range faults {
		if _, err := Parse(f.name, []byte(f.src)); err == nil || !strings.HasPrefix(err.Error(), f.name+":"+f.want) {
			t.Errorf("%q:\n got %v\nwant %s", f.src, err, f.want)
		}
	}
}

func TestWrite(t *testing.T) {
	var out strings.Builder
	if err := Write(&out, example, []string{"two\nlines"}); err != nil || out.String() != "* two\n* lines\n"+header+body {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

func TestWriteSolution(t *testing.T) {
	var out strings.Builder
	err := WriteSolution(&out, example, &solver.Result{
		Y: []float64{0.25, -1e-20},
		Z: []*mat.Dense{mat.NewDense(2, 2, []float64{1, 2, 2, 0}), mat.NewDense(2, 1, []float64{0, 3})},
		X: []*mat.Dense{mat.NewDense(2, 2, []float64{4, 0, 0, 5}), mat.NewDense(2, 1, []float64{6, 7})},
	})
	const want = "0.25 -1e-20\n1 1 1 1 1\n1 1 1 2 2\n1 2 2 2 3\n2 1 1 1 4\n2 1 2 2 5\n2 2 1 1 6\n2 2 2 2 7\n"
	if err != nil || out.String() != want {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

// FuzzParse checks that a file is refused at a place, or else survives being written and read.
func FuzzParse(f *testing.F) {
	for _, src := range spellings {
		f.Add([]byte(src), true)
	}
	for _, fault := range faults {
		f.Add([]byte(fault.src), fault.name == "f.dat")
	}
	f.Fuzz(func(t *testing.T, src []byte, dense bool) {
		name, write := "f.dat-s", Write
		if dense {
			name = "f.dat"
		}
		p, err := Parse(name, src)
		if err != nil {
			if e, ok := errors.AsType[*format.Error](err); !ok || e.Line < 1 {
				t.Fatalf("no place in %v", err)
			}
			return
		}
		order := 0
		for _, b := range p.Blocks {
			order += b.Size
		}
		if name = "f.dat-s"; dense && order < 20 {
			name, write = "f.dat", WriteDense
		}
		first := written(t, write, p)
		if p, err = Parse(name, first); err != nil {
			t.Fatalf("%v in\n%s", err, first)
		}
		if !bytes.Equal(written(t, write, p), first) {
			t.Fatalf("the problem changed from\n%s", first)
		}
	})
}

func written(t *testing.T, write func(io.Writer, *solver.Problem, []string) error, p *solver.Problem) []byte {
	var out bytes.Buffer
	if err := write(&out, p, nil); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}
