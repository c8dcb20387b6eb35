package problem

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/peer"
	"github.com/lmic-lang/lmic/solver"
)

// everyCone has a variable for each cone, and one that no constraint mentions. It maximises
// y₁ + y₂ + y₃ + y₄ + y₅ subject to [4 y₁; y₁ 1] ⪰ 0, y₂ ≤ 3, ‖(y₃, 3)‖ ≤ 5, y₄² + 11 ≤ 2·2·9, y₅ = 6.
var (
	everyCone = &solver.Problem{B: []float64{1, 1, 1, 1, 1, 0}, Blocks: []solver.Block{
		block(solver.Semidefinite, 2, e{-1, 0, 0, 4}, e{-1, 1, 1, 1}, e{0, 0, 1, -0.5}, e{0, 0, 1, -0.5}),
		block(solver.Nonnegative, 1, e{-1, 0, 0, 3}, e{1, 0, 0, 1}),
		block(solver.SecondOrder, 3, e{-1, 0, 0, 5}, e{-1, 2, 0, 3}, e{2, 1, 0, -1}),
		block(solver.RotatedSecondOrder, 4, e{-1, 0, 0, 2}, e{-1, 1, 0, 9}, e{-1, 3, 0, math.Sqrt(11)}, e{3, 2, 0, -1}),
		block(solver.Free, 1, e{-1, 0, 0, 6}, e{4, 0, 0, 1}),
	}}
	optimum = []float64{2, 3, 4, 5, 6}
)

func exportAll(t *testing.T) (dir string) {
	dir = t.TempDir()
	for name, f := range map[string]Format{"p.dat-s": SDPA, "sedumi.mat": SeDuMi, "sdpt3.mat": SDPT3} {
		if err := os.WriteFile(filepath.Join(dir, name), export(t, f, everyCone), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestCSDPSolvesTheExport(t *testing.T) {
	csdp, dir := peer.Path(t, "csdp"), exportAll(t)
	peer.Run(t, dir, csdp, "p.dat-s", "solution")
	solution, err := os.ReadFile(filepath.Join(dir, "solution"))
	if err != nil {
		t.Fatal(err)
	}
	y := strings.Fields(string(solution))
	for i, want := range optimum {
		if got, _ := text.ParseNumber([]byte(y[i])); math.Abs(got-want) > 1e-6 {
			t.Errorf("y(%d) = %s, want %g", i+1, y[i], want)
		}
	}
}

// The two tests below form the slack c − A'y at the optimum, which lies on the boundary of each cone.

func TestOctaveLoadsTheExports(t *testing.T) {
	peer.Run(t, exportAll(t), peer.Path(t, "octave-cli"), "--norc", "--no-history", "--eval", `
		y = [2 3 4 5 6 0]';
		load sedumi.mat
		assert([K.f K.l K.q K.r K.s], [1 1 3 4 2]); assert(b' * y, 20); assert(names{1}, 'P(1,1)');
		assert(c - A' * y, [0, 0, 5 4 3, 2 9 5 sqrt(11), 4 2 2 1]');
		load sdpt3.mat
		assert(blk, {'s', 2; 'l', 1; 'q', 3; 'q', 4; 'u', 1});
		assert(full(C{1}), [4 0; 0 1]); assert(At{1} * y, [0; -2 * sqrt(2); 0], 1e-15);
		z = C{4} - At{4} * y; assert(z(1), norm(z(2:end)), 1e-14);`)
}

func TestSciPyLoadsTheExports(t *testing.T) {
	peer.Run(t, exportAll(t), peer.Python(t), "-c", `
import numpy as np, scipy.io
y = np.array([2, 3, 4, 5, 6, 0])
p = scipy.io.loadmat("sedumi.mat", squeeze_me=True)
assert p["K"].item() == (1, 1, 3, 4, 2) and list(p["names"]) == ["P(1,1)", "\u03b3"]
assert np.allclose(p["c"] - p["A"].T @ y, [0, 0, 5, 4, 3, 2, 9, 5, 11**0.5, 4, 2, 2, 1])
p = scipy.io.loadmat("sdpt3.mat")
assert p["blk"].shape == (5, 2) and np.allclose(p["C"][2, 0].ravel() - p["At"][2, 0] @ y, [5, 4, 3])
`)
}
