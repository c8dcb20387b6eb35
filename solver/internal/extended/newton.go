package extended

import "github.com/lmic-lang/lmic/internal/dd"

// newton solves the linearised equations of the embedding, for a share η of the residuals:
//
//	A(dX) − b·dτ = η·rp,   A'(dy) + dZ − C·dτ = η·Rd,   b'dy − ⟨C, dX⟩ − dκ = η·rg,
//	dX + H(dZ) = Rc,       κ·dτ + τ·dκ = rτ,            where H(S) = sym(X·S·Z⁻¹).
//
// Near the solution H(C) is huge and cancels in the equation for dτ. So dy = dỹ + y·dτ/τ is
// substituted, which replaces C by C̃ = (Z + Rd)/τ, with H(C̃) = (X + H(Rd))/τ. Then
// w = (dỹ, free part of dX) is p + q·dτ, where q is the same for every right-hand side.
type newton struct {
	*method
	system *system

	shifted, scaledShifted, scaledResidual stack // C̃, H(C̃), H(Rd)
	target, scratch                        stack // Rc
	w, q                                   dd.Matrix
	gapRow                                 dd.Matrix // the coefficients of w in the third equation
	pivot                                  dd.Float  // that of dτ, once w is eliminated
}

func newNewton(m *method) *newton {
	var equalities [][]Entry
	for k := range m.Blocks {
		if m.Blocks[k].Cone == Free {
			equalities = append(equalities, byRow(&m.Blocks[k])...)
		}
	}
	size := len(m.B) + len(equalities)
	return &newton{
		method: m, system: newSystem(m.threads, len(m.B), equalities),
		shifted: m.newStack(), scaledShifted: m.newStack(), scaledResidual: m.newStack(), target: m.newStack(), scratch: m.newStack(),
		w: dd.New(size, 1), q: dd.New(size, 1), gapRow: dd.New(size, 1),
	}
}

// product sets out = sym(left·right·Z⁻¹).
func (n *newton) product(out, left, right stack) {
	for k, c := range n.cones {
		c.product(out.blocks[k], left.blocks[k], right.blocks[k])
	}
}

// top returns the part of w that belongs to y.
func (n *newton) top(w dd.Matrix) dd.Matrix { return w.View(0, 0, len(n.B), 1) }

// eachFree calls f with each Free block of s and its part of w.
func (n *newton) eachFree(w dd.Matrix, s stack, f func(part, block dd.Matrix)) {
	first := len(n.B)
	for k, b := range n.Blocks {
		if b.Cone == Free {
			f(w.View(first, 0, b.Size, 1), s.blocks[k])
			first += b.Size
		}
	}
}

// assemble sets w = (a·r − A(s), c·(free part of e)).
func (n *newton) assemble(w dd.Matrix, a float64, r dd.Matrix, s stack, c float64, e stack) {
	dd.Axpy(dd.Assign, dd.Of(a), r, n.top(w))
	n.a.subtractAdjoint(n.top(w), s)
	n.eachFree(w, e, func(part, block dd.Matrix) { dd.Axpy(dd.Assign, dd.Of(c), block, part) })
}

// prepare does all that does not depend on the right-hand side, and reports whether it could.
func (n *newton) prepare() bool {
	if !n.system.factorize(n.cones) {
		return false
	}
	perTau := dd.Of(1).Div(n.tau)
	dd.Axpy(dd.Assign, perTau, n.z.all, n.shifted.all)
	dd.Axpy(dd.Increase, perTau, n.dualResidual.all, n.shifted.all)
	n.product(n.scaledResidual, n.x, n.dualResidual)
	dd.Axpy(dd.Assign, perTau, n.x.all, n.scaledShifted.all)
	dd.Axpy(dd.Increase, perTau, n.scaledResidual.all, n.scaledShifted.all)
	n.eachFree(n.w, n.scaledShifted, func(_, block dd.Matrix) { clearMatrix(block) })

	// With u = A(H(C̃)), gapRow is (b − u, −c̃) and q solves for (b + u, c̃).
	n.assemble(n.gapRow, 1, n.b, n.scaledShifted, -1, n.shifted)
	dd.Axpy(dd.Assign, dd.Of(-1), n.gapRow, n.q)
	dd.Axpy(dd.Increase, dd.Of(2), n.b, n.top(n.q))
	n.system.solve(n.q)
	n.pivot = dd.Dot(n.gapRow, n.q).Add(dd.Dot(n.shifted.all, n.scaledShifted.all)).Add(n.kappa.Mul(perTau))
	return true
}

// aim sets Rc = μ·Z⁻¹ − X and returns rτ = μ − τκ, less the second-order terms of the predictor if
// there is one.
func (n *newton) aim(mu float64, predictor *point) dd.Float {
	dd.Axpy(dd.Assign, dd.Of(mu), n.inverse.all, n.target.all)
	dd.Axpy(dd.Decrease, dd.Of(1), n.x.all, n.target.all)
	n.eachFree(n.w, n.target, func(_, block dd.Matrix) { clearMatrix(block) })
	scalar := dd.Of(mu).Sub(n.tau.Mul(n.kappa))
	if predictor == nil {
		return scalar
	}
	n.product(n.scratch, predictor.x, predictor.z)
	dd.Axpy(dd.Decrease, dd.Of(1), n.scratch.all, n.target.all)
	return scalar.Sub(predictor.tau.Mul(predictor.kappa))
}

// direction sets d to the step towards the point of the central path with σ times the present μ.
// The predictor may be d itself.
func (n *newton) direction(d *point, sigma float64, predictor *point) {
	eta, scalar := 1-sigma, n.aim(sigma*n.mu, predictor)
	g := n.scratch // Rc − η·H(Rd)
	g.all.CopyFrom(n.target.all)
	dd.Axpy(dd.Decrease, dd.Of(eta), n.scaledResidual.all, g.all)
	n.assemble(n.w, eta, n.primalResidual, g, eta, n.dualResidual)
	n.system.solve(n.w)

	gap := dd.Dot(n.shifted.all, n.x.all).Add(n.kappa).Scale(eta)
	d.tau = gap.Add(dd.Dot(n.shifted.all, g.all)).Add(scalar.Div(n.tau)).Sub(dd.Dot(n.gapRow, n.w)).Div(n.pivot)
	d.kappa = scalar.Sub(n.kappa.Mul(d.tau)).Div(n.tau)
	dd.Axpy(dd.Increase, d.tau, n.q, n.w)

	dd.Axpy(dd.Assign, dd.Of(eta), n.dualResidual.all, d.z.all)
	dd.Axpy(dd.Increase, d.tau, n.shifted.all, d.z.all)
	n.a.subtract(d.z, n.w)
	n.product(n.scratch, n.x, d.z)
	d.x.all.CopyFrom(n.target.all)
	dd.Axpy(dd.Decrease, dd.Of(1), n.scratch.all, d.x.all)
	n.eachFree(n.w, d.z, func(_, block dd.Matrix) { clearMatrix(block) })
	n.eachFree(n.w, d.x, func(part, block dd.Matrix) { block.CopyFrom(part) })
	d.y.CopyFrom(n.top(n.w))
	dd.Axpy(dd.Increase, d.tau.Div(n.tau), n.y, d.y)
}
