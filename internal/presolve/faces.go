package presolve

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/solver"
)

// maxTermParts: a diagonal entry with more parts than this is too dense to cancel against anything,
// and listing them all would cost O(n³).
const maxTermParts = 4096

// face is a proof that some diagonal entries vanish: each is nonnegative, yet
// Σ weight·entry = Σ multiples·equations for all y.
type face struct {
	entries   []weighted
	multiples []part
}

type weighted struct {
	place
	weight float64
}

// bound is a diagonal entry, scaled so that the first coefficient of its remainder is ±1.
type bound struct {
	weighted
	form     form
	constant float64 // of the scaled remainder
}

// findFaces returns the diagonal entries that the equations force to zero: alone, or in pairs that
// are each other's negative.
func (s *state) findFaces() (faces []face) {
	tightest := map[uint64]bound{} // by direction
	for k := range s.p.Blocks {
		b := &s.p.Blocks[k]
		if b.Cone != solver.Semidefinite && b.Cone != solver.Nonnegative {
			continue
		}
		forms := entryForms(b, b.Size, func(row, col int) int {
			if diagonal(b, row).Col != col {
				return -1
			}
			return row
		})
		for i, f := range forms {
			if s.removed[k][i] || termParts(b, i) > maxTermParts {
				continue
			}
			if s.exhausted() || s.Contradiction != nil {
				return faces
			}
			f.addTerms(b, i, i)
			entry, r := weighted{place{k, diagonal(b, i)}, 1}, s.reduce(f)
			if len(r.parts) == 0 {
				faces = s.appendFace(faces, f, 0, entry)
				continue
			}
			entry.weight = 1 / math.Abs(r.parts[0].value)
			this := bound{entry, f, entry.weight * r.constant}
			if other, ok := tightest[direction(r.parts, -entry.weight)]; ok {
				sum := form{}.plus(this.weight, f).plus(other.weight, other.form)
				size := math.Abs(this.weight*f.constant) + math.Abs(other.weight*other.form.constant)
				faces = s.appendFace(faces, sum, size, entry, other.weighted)
			}
			key := direction(r.parts, entry.weight)
			if other, ok := tightest[key]; !ok || this.constant < other.constant {
				tightest[key] = this
			}
		}
	}
	return faces
}

// direction hashes scale·parts (FNV-1a). Single precision lets rounded multiples meet.
func direction(parts []part, scale float64) uint64 {
	const offset, prime = 14695981039346656037, 1099511628211
	h := uint64(offset)
	for _, p := range parts {
		h = (h ^ uint64(p.index)) * prime
		h = (h ^ uint64(math.Float32bits(float32(scale*p.value)))) * prime
	}
	return h
}

// appendFace examines f, the weighted sum of the entries, whose constant has addends of the given
// size. If f is constant on the equations, it is a face when zero and a contradiction when negative.
func (s *state) appendFace(faces []face, f form, size float64, entries ...weighted) []face {
	r := s.reduce(f)
	size = max(size, r.constantSize)
	zero, negative := math.Abs(r.constant) <= cancelled*size, r.constant < -reliable*size
	if len(r.parts) > 0 || !zero && !negative {
		return faces
	}
	multiples := s.combination(r.steps)
	if !s.confirms(f, multiples) {
		return faces
	}
	open := slices.ContainsFunc(entries, func(e weighted) bool { return isOpen(&s.p.Blocks[e.block]) })
	switch {
	case negative:
		s.contradict(NegativeDiagonal, face{entries, multiples})
	case open && r.constant <= 0:
		s.contradict(ZeroDiagonal, face{entries, multiples})
	case !open:
		return append(faces, face{entries, multiples})
	}
	return faces
}

// isOpen reports whether the block must be definite.
func isOpen(b *conic.Block) bool { return b.Strict || b.LogDet != 0 }

// removeRows takes the rows of the faces out of their cones. A semidefinite matrix with a zero on
// the diagonal is zero in all that row, so each entry of the row becomes an equation.
func (s *state) removeRows(faces []face) {
	for _, f := range faces {
		for _, e := range f.entries {
			if !s.removed[e.block][e.Row] {
				s.removeRow(e.block, e.Row)
			}
		}
	}
}

func (s *state) removeRow(k, i int) {
	b := &s.p.Blocks[k]
	if b.Cone == solver.Nonnegative {
		s.addEquation(place{k, conic.Position{Row: i}}, s.vectorForms(k)[i])
		s.removed[k][i] = true
		return
	}
	s.work += len(b.Coefficients) + len(b.Constant)
	forms := entryForms(b, b.Size, func(row, col int) int {
		if row != i && col != i {
			return -1
		}
		return row + col - i
	})
	for j, f := range forms {
		if !s.removed[k][j] {
			f.addTerms(b, i, j)
			s.addEquation(place{k, conic.Position{Row: min(i, j), Col: max(i, j)}}, f)
		}
	}
	s.removed[k][i] = true
}

// vectorForms returns the entries of block k, a vector.
func (s *state) vectorForms(k int) []form {
	if s.vectors[k] == nil {
		b := &s.p.Blocks[k]
		s.vectors[k] = entryForms(b, b.Size, func(row, _ int) int { return row })
	}
	return s.vectors[k]
}
