package kron

// outer is the matrix weight·a·b'. The assembly kernel relies on its layout.
type outer struct {
	a, b   []float64
	weight float64
}

// lanes is the number of outer products that the kernel adds in one pass.
const lanes = 4

// columns describes consecutive columns of a matrix that lie packed one after another: count of
// them from column first on. The first holds the rows below length, each next one growth more,
// and gap entries are skipped after each.
type columns struct{ first, count, length, growth, gap int }

// addColumnsGo adds the given columns of Σ weight·a·b' to dst.
func addColumnsGo(dst []float64, s *[lanes]outer, c columns) {
	at, n := 0, c.length
	for j := c.first; j < c.first+c.count; j++ {
		b0, b1, b2, b3 := s[0].weight*s[0].b[j], s[1].weight*s[1].b[j], s[2].weight*s[2].b[j], s[3].weight*s[3].b[j]
		out, a0, a1, a2, a3 := dst[at:][:n], s[0].a[:n], s[1].a[:n], s[2].a[:n], s[3].a[:n]
		for i := range out {
			out[i] += (a0[i]*b0 + a1[i]*b1) + (a2[i]*b2 + a3[i]*b3)
		}
		at, n = at+n+c.gap, n+c.growth
	}
}

// addProducts adds to dst the gradient of y ↦ ⟨Σ products, V(y)⟩ in the first len(dst) unknowns
// of v, which fill the given number of whole columns and perhaps a part of the next.
func (v *Variable) addProducts(dst []float64, whole int, products []outer) {
	if v.Diagonal {
		for _, p := range products {
			for i := range dst {
				dst[i] += p.weight * p.a[i] * p.b[i]
			}
		}
		return
	}
	_, length := v.span(0)
	direct := columns{count: whole, length: length}
	if v.Mirror != 0 {
		direct.growth = 1
	}
	// The transposed products fall on the same unknowns, but for the diagonal.
	mirrored := columns{count: whole, growth: 1, gap: length}
	rest := dst[v.before(whole):]
	for ; len(products) > 0; products = products[min(lanes, len(products)):] {
		var s [lanes]outer
		for i := copy(s[:], products); i < lanes; i++ {
			s[i] = outer{a: s[0].a, b: s[0].b}
		}
		addColumns(dst, &s, direct)
		if len(rest) > 0 {
			addColumns(rest, &s, columns{first: whole, count: 1, length: len(rest)})
		}
		if v.Mirror == 0 {
			continue
		}
		for i, p := range s {
			s[i] = outer{p.b, p.a, v.Mirror * p.weight}
		}
		addColumns(dst, &s, mirrored)
		if len(rest) > 0 {
			addColumns(rest, &s, columns{first: whole, count: 1, length: min(len(rest), whole)})
		}
	}
}

// productEntry returns what addProducts adds for the unknown at (i, j).
func (v *Variable) productEntry(i, j int, products []outer) float64 {
	sum := 0.0
	for _, p := range products {
		s := p.a[i] * p.b[j]
		if v.Mirror != 0 && i != j {
			s += v.Mirror * p.a[j] * p.b[i]
		}
		sum += p.weight * s
	}
	return sum
}
