package table

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/value"
)

// spellings state [1.5 -2 0.25; 40 5 -0.006].
var spellings = []string{
	"1.5,-2,0.25\n40,5,-0.006\n",
	"1.5, -2, 0.25\r\n40, 5, -0.006",
	"\ufeff1.5\t-2\t0.25\r40\t5\t-0.006\r",
	"   1.5000000e+00  -2.0000000e+00   2.5000000e-01\n   4.0D+01 \t 5.  -6.0d-3\n",
	"1,5;-2;0,25\n40;5;-0,006\n",
	"1,5; -2; 0,25;\n40; 5; -6,0E-03;\n",
	"1.5;-2;0.25\n40;5;-0.006\n",
	"1,5\t-2\t0,25\n40\t5\t-0,006\n",
	"1,5 -2 0,25\n40 5 -0,006\n",
	"1.5 -2 0.25;\n40 5 -0.006;\n",
	"1.5|-2|0.25\n40|5|-0.006\n",
	`"1,5","-2","0,25"` + "\n" + `40,5,"-0,006"`,
	"1.5,-2,0.25,,\n,,,,\n\n  \n40,5,-0.006,\n\"\",\"\"\n",
	"+1.5\u00a0−2\u00a0.25\n40 5 −0.006\n",
	"a,b,c\n1.5,-2,0.25\n40,5,-0.006\n",
	"Plant 2\nExported 2024-05-01 10:30\n\nx1,x2,x3\n1.5,-2,0.25\n40,5,-0.006\n",
	"Matrix A, 2 rows\n1.5 -2 0.25\n40 5 -0.006\n",
	"2x3 matrix;;\nx [m];v [m/s];Gr\xf6\xdfe\n1,5;-2;0,25\n40;5;-0,006\n",
	"sep=;\n1,5;-2;0,25\n40;5;-0,006\n",
	"# 1 2 3\n% note\n1.5 -2 0.25 # first row\n40 5 -0.006 % last\n#end\n",
	",,Title\n,,1.5,-2,0.25\n,,40,5,-0.006\n",
	"\t1.5\t-2\t0.25\n\t40\t5\t-0.006\n",
	"state,a,b,c\nx1,1.5,-2,0.25\nx2,40,5,-0.006\n",
	"Plant 2\n;a;b;c\nx1;1,5;-2;0,25\nx2;40;5;-0,006\n",
	"a,b,c,note\n1.5,-2,0.25,checked\n40,5,-0.006,\n",
	"a,b,c,note\n1.5,-2,0.25,\n40,5,-0.006,checked\n",
	"name;a;b;c;note\nx;1,5;-2;0,25;ok\ny;40;5;-0,006;ok\n",
	"a,b,c\n-,m/s,-\n1.5,-2,0.25\n40,5,-0.006\n",
	"```csv\n1.5,-2,0.25\n40,5,-0.006\n```\n",
	"| a | b | c |\n|---|---|---|\n| 1.5 | -2 | 0.25 |\n| 40 | 5 | -0.006 |\n",
	",0,1,2\n0,1.5,-2,0.25\n1,40,5,-0.006\n",
	`"","V1","V2","V3"` + "\n" + `"1",1.5,-2,0.25` + "\n" + `"2",40,5,-0.006`,
}

func TestSpellingsAgree(t *testing.T) {
	want := &value.Matrix{Rows: 2, Cols: 3, Re: []float64{1.5, -2, 0.25, 40, 5, -0.006}}
	for _, src := range spellings {
		if got, err := Parse("f", []byte(src)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, %v", src, got, err)
		}
	}
}

func TestSmallTables(t *testing.T) {
	for src, want := range map[string]value.Matrix{
		"7":                   {Rows: 1, Cols: 1, Re: []float64{7}},
		"b\n1\n2\n":           {Rows: 2, Cols: 1, Re: []float64{1, 2}},
		"0,1\n-2,-3\n":        {Rows: 2, Cols: 2, Re: []float64{0, 1, -2, -3}},
		"0,1\n-2.5,-3.5\n":    {Rows: 2, Cols: 2, Re: []float64{0, 1, -2.5, -3.5}},
		"1,234;5,678\n":       {Rows: 1, Cols: 2, Re: []float64{1.234, 5.678}},
		"1.234,5.678\n":       {Rows: 1, Cols: 2, Re: []float64{1.234, 5.678}},
		"sep=;\n1,5\n2,5\n":   {Rows: 2, Cols: 1, Re: []float64{1.5, 2.5}},
		"x;y\na;1,5\nb;2,5\n": {Rows: 2, Cols: 1, Re: []float64{1.5, 2.5}},
	} {
		if got, err := Parse("f", []byte(src)); err != nil || !reflect.DeepEqual(*got, want) {
			t.Errorf("%q: got %v, %v", src, got, err)
		}
	}
}

var faults = map[string]string{
	"":                                    "f: the table is empty",
	"# only a comment\n,,\n":              "f: the table is empty",
	"a,b\n":                               "f: the table holds no numbers",
	"1,2,3\n4,5\n":                        "f:2:1: the table is ragged: this row has length 2, but line 1 has length 3",
	"1,5\n2\n":                            "f:2:1: the table is ragged",
	"1,2\n3,NaN\n":                        `f:2:3: "NaN" is not a finite number`,
	"inf 2\n3 4\n":                        `f:1:1: "inf" is not a finite number`,
	"1,1e999\n":                           `f:1:3: "1e999" is not a finite number`,
	"1,,3\n4,5,6\n":                       "f:1:3: this cell is empty",
	",2,3\n4,5,6\n":                       "f:1:1: this cell is empty",
	"1\t\t3\n\t5\t6\n":                    "f:1:3: this cell is empty",
	"1,2x,3\n4,5,6\n":                     `f:1:3: "2x" is not a number`,
	"l,2,3\n4,5,6\n":                      `f:1:1: "l" is not a number`,
	"1.5x\n2\n":                           `f:1:1: "1.5x" is not a number`,
	"~1.5\n2\n":                           `f:1:1: "~1.5" is not a number`,
	"a,b\nabout 1,2\n3,4\n":               `f:2:1: "about 1" is not a number`,
	"NA,NA\n3,4\n":                        `f:1:1: "NA" is not a number`,
	"#N/A,2\n3,4\n":                       `f:1:1: "#N/A" is not a number`,
	"1,2\n#DIV/0!,4\n":                    `f:2:1: "#DIV/0!" is not a number`,
	"1;5 %\n":                             `f:1:3: "5 %" is not a number`,
	"a,b\n$1,2\n$3,4\n":                   `f:2:1: "$1" is not a number`,
	"1,x\n2,y\n":                          `f:1:3: "x" is not a number`,
	"a,b\n1,x\n2,3\n":                     `f:2:3: "x" is not a number`,
	"a,b,c\n1,2,\n3,4,\n":                 `f:1:5: the column "c" has no values`,
	"x,2\ny,4\n":                          `f:1:1: "x" is not a number`,
	"A = [1 2\n3 4\n":                     `f:1:1: "A" is not a number`,
	"1,2\n3,4\nTotal,6\n":                 `f:3:1: "Total" is not a number`,
	"1.234,5;2\n3;4\n":                    `f:1:1: "1.234,5" is not a number`,
	"1 234,5;2\n3;4\n":                    `f:1:1: "1 234,5" is not a number`,
	"0,5;1\n1.234;2\n":                    `f:2:1: "1.234" and "0,5" on line 1 disagree on the decimal mark`,
	"1.234;5\n6;7\n":                      `f:1:1: "1.234" is ambiguous`,
	"\"1,234\",5\n6,7\n":                  `f:1:1: "1,234" is ambiguous`,
	"1,5\n0,05\n":                         `f:2:1: "0,05" is ambiguous`,
	"1,5;\n2,5;\n":                        `f:1:1: "1,5" is ambiguous`,
	"0,1,2\n1.0,2.0,3.0\n":                "f:1:1: this row may be data or may number the columns",
	"%%MatrixMarket\n2 2 1\n":             "f: this is a Matrix Market file",
	"PK\x03\x04\x14\x00\x06\x08":          "f: this is a binary file",
	strings.Repeat(",1\n", 300) + "2,1\n": `f:301:1: "2" stands in a column that starts without numbers`,
}

func TestFaultsAreNamed(t *testing.T) {
	for src, want := range faults {
		if got, err := Parse("f", []byte(src)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q:\n got %v, %v\nwant %s", src, got, err, want)
		}
	}
}

func TestWideRowsAreRefused(t *testing.T) {
	if _, err := Parse("f", []byte(strings.Repeat("0,", limit.TableColumns+1))); err == nil || !strings.Contains(err.Error(), "more than the limit") {
		t.Errorf("got %v", err)
	}
}

func FuzzParse(f *testing.F) {
	for _, src := range spellings {
		f.Add([]byte(src))
	}
	for src := range faults {
		f.Add([]byte(src))
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		m, err := Parse("f", src)
		if _, ok := errors.AsType[*format.Error](err); ok {
			return
		}
		if m.Rows < 1 || m.Cols < 1 || len(m.Re) != m.Rows*m.Cols || slices.ContainsFunc(m.Re, func(x float64) bool { return !text.Finite(x) }) {
			t.Fatalf("got %v", m)
		}
	})
}
