package data

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/lmic-lang/lmic/internal/format/jsonvalue"
	"github.com/lmic-lang/lmic/internal/peer"
	"github.com/lmic-lang/lmic/internal/value"
)

// result has a value of every kind.
func result(t testing.TB) value.Record {
	v, err := jsonvalue.Parse("result", []byte(`{"f.A": `+a+`, "Z": `+z+`, "x": [1, 2], "γ": 0.1,
		"P": `+stack+`, "mixed": [[1, 2], "γ text"], "plant": {"k": 3}, "lost": null}`))
	if err != nil {
		t.Fatal(err)
	}
	return v.(value.Record)
}

// save writes the result into a new folder, and returns the folder and the file's content.
func save(t *testing.T, name string, write func(io.Writer, value.Record) error) (string, []byte) {
	var out bytes.Buffer
	if err := write(&out, result(t)); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, name), out.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return dir, out.Bytes()
}

func TestResultsReadBack(t *testing.T) {
	const common = `{"f_A": ` + a + `, "Z": ` + z + `, "x": [1, 2], `
	_, mat := save(t, "r.mat", WriteMAT)
	wantJSON(t, "r.mat", mat, common+`"gamma": 0.1, "P": `+stack+`, "mixed": [[1, 2], "γ text"], "plant": {"k": 3}, "lost": null}`)
	_, npz := save(t, "r.npz", WriteNPZ)
	wantJSON(t, "r.npz", npz, common+`"γ": 0.1, "P": `+stack+`, "mixed_1": [1, 2], "mixed_2": "γ text", "plant_k": 3, "lost": null}`)
}

func TestSciPyLoadsResults(t *testing.T) {
	python := peer.Python(t)
	matDir, _ := save(t, "r.mat", WriteMAT)
	npzDir, _ := save(t, "r.npz", WriteNPZ)
	peer.Run(t, npzDir, python, "-c", `
import sys, numpy as np, scipy.io
A, P = np.array(`+a+`), np.array(`+stack+`)
m, n = scipy.io.loadmat(sys.argv[1]), np.load("r.npz")
for r in m, n:
    assert np.array_equal(r["f_A"], A) and np.array_equal(r["Z"], A + 1j * A[::-1]) and r["lost"].size == 0
assert np.array_equal(m["x"], [[1], [2]]) and m["gamma"] == 0.1 and np.array_equal(m["P"][0, 1], P[1])
assert m["mixed"][0, 1][0] == "\u03b3 text" and m["plant"]["k"][0, 0] == 3
assert np.array_equal(n["x"], [1, 2]) and n["\u03b3"].shape == () and np.array_equal(n["P"], P)
assert n["mixed_2"] == "\u03b3 text" and n["plant_k"] == 3
`, filepath.Join(matDir, "r.mat"))
}

func TestOctaveLoadsResults(t *testing.T) {
	octave := peer.Path(t, "octave-cli")
	dir, _ := save(t, "r.mat", WriteMAT)
	peer.Run(t, dir, octave, "--norc", "--no-history", "--eval", `
		r = load('r.mat'); A = [1.5 -2 0; 4 0 6];
		assert(r.f_A, A); assert(r.Z, A + 1i * flipud(A)); assert(r.gamma, 0.1); assert(isempty(r.lost));
		assert(r.P{2}, [6 7 8; 9 10 11]); assert(r.mixed, {[1; 2], [char([206 179]) ' text']}); assert(r.plant.k, 3);`)
}
