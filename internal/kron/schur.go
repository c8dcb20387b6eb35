package kron

import (
	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
)

// Every Aᵢ is a short sum of dyads x·y' + y·x', where x and y are columns of factors. For a term
// with factors L and R, the numbers trace(Aᵢ u Aⱼ v) over its unknowns j are the gradient in V of
// the inner product of V with, for each dyad,
//
//	(L'uy)(R'vx)' + (L'vy)(R'ux)' + (L'ux)(R'vy)' + (L'vx)(R'uy)'.
//
// All these vectors are parts of rows of S'uS and S'vS, where S holds the factors side by side.

// assembly is the workspace for the Schur matrix.
type assembly struct {
	gramU, gramV dense.Matrix // S'uS and S'vS
	equal        bool         // u = v, which makes the four products equal in pairs
	spare        dense.Matrix // gramV's own memory
	half, turned []float64
	workers      []worker
	pending      dense.Matrix // rows of explicit unknowns that wait to be added
}

type worker struct {
	dyads    []dyad
	products []outer
	images   []float64 // of the rows of an explicit matrix
	packed   []float64 // the upper triangle of u·Aᵢ·v + v·Aᵢ·u
	_        [64]byte  // keeps neighbours, which append at the same time, off each other's cache line
}

// dyad is weight·(x·y' + y·x').
type dyad struct {
	x, y   image
	weight float64
}

// image is a vector x as the Schur matrix sees it: S'ux and S'vx.
type image struct{ u, v []float64 }

func (a *assembly) column(k int) image { return image{a.gramU.Row(k), a.gramV.Row(k)} }

// prepare computes S'uS and S'vS.
func (o *Operator) prepare(t dense.Threads, u, v dense.Matrix) {
	a := &o.schur
	if a.half == nil {
		a.gramU = dense.New(o.width, o.width)
		a.half, a.turned = make([]float64, o.width*o.size), make([]float64, o.width*o.size)
	}
	for len(a.workers) < max(int(t), 1) {
		a.workers = append(a.workers, worker{})
	}
	o.gram(t, a.gramU, u)
	if a.equal = same(u, v); a.equal {
		a.gramV = a.gramU
		return
	}
	if a.spare.Data == nil {
		a.spare = dense.New(o.width, o.width)
	}
	a.gramV = a.spare
	o.gram(t, a.gramV, v)
}

func (o *Operator) gram(t dense.Threads, g, u dense.Matrix) {
	su := dense.Over(o.width, o.size, o.schur.half)
	for _, f := range o.factors {
		f.multiply(t, dense.T, u, 0, su.View(f.first, 0, f.Cols, o.size))
	}
	us := transposeInto(o.schur.turned, su)
	for _, f := range o.factors {
		f.multiply(t, dense.T, us, 0, g.View(f.first, 0, f.Cols, o.width))
	}
}

// setUnknown makes w.dyads the matrix of the unknown at (i, j) of v.
func (w *worker) setUnknown(a *assembly, v *variable, i, j int) {
	w.dyads = w.dyads[:0]
	for _, t := range v.terms {
		d := dyad{a.column(t.l.first + i), a.column(t.r.first + j), t.weight}
		switch {
		case v.Mirror == 0 || i == j:
		case t.l == t.r:
			d.weight *= 1 + v.Mirror
		default:
			w.dyads = append(w.dyads, dyad{a.column(t.l.first + j), a.column(t.r.first + i), v.Mirror * t.weight})
		}
		w.dyads = append(w.dyads, d)
	}
}

// against returns the outer products of w.dyads with the terms of v.
func (w *worker) against(a *assembly, v *variable) []outer {
	w.products = w.products[:0]
	for _, t := range v.terms {
		l, r := t.l.first, t.r.first
		square := l == r && v.symmetric() // the last two products are then the first two, transposed
		for k := range w.dyads {
			d := &w.dyads[k]
			weight := d.weight * t.weight
			if square {
				weight *= 2
			}
			if a.equal {
				weight *= 2
			}
			w.products = append(w.products, outer{d.y.u[l:], d.x.v[r:], weight})
			if !a.equal {
				w.products = append(w.products, outer{d.y.v[l:], d.x.u[r:], weight})
			}
			if !square {
				w.products = append(w.products, outer{d.x.u[l:], d.y.v[r:], weight})
			}
			if !square && !a.equal {
				w.products = append(w.products, outer{d.x.v[l:], d.y.u[r:], weight})
			}
		}
	}
	return w.products
}

// AddSchur adds trace(Aᵢ u Aⱼ v) to m(i, j) for i ≥ j.
func (o *Operator) AddSchur(m, u, v blas64.General, threads int) {
	t, schur := dense.Threads(threads), dense.Matrix(m)
	o.prepare(t, dense.Matrix(u), dense.Matrix(v))
	for k := range o.variables {
		cols := o.variables[k].Cols
		t.For(cols, func(worker, j int) { // the longest rows first
			o.addRows(schur, &o.schur.workers[worker], k, cols-1-j)
		})
	}
	o.addExplicit(t, schur)
}

// addRows adds the products of terms with terms, for the unknowns in column j of variable k.
func (o *Operator) addRows(m dense.Matrix, w *worker, k, j int) {
	a, v := &o.schur, &o.variables[k]
	at := v.Offset + v.before(j)
	for i, hi := v.span(j); i < hi; i, at = i+1, at+1 {
		row := m.Row(at)
		w.setUnknown(a, v, i, j)
		for e := range k {
			earlier := &o.variables[e]
			earlier.addProducts(row[earlier.Offset:][:earlier.unknowns()], earlier.Cols, w.against(a, earlier))
		}
		v.addProducts(row[v.Offset:at+1], j, w.against(a, v))
	}
}

// AddSchurDiagonal adds trace(Aᵢ u Aᵢ v) to every dᵢ.
func (o *Operator) AddSchurDiagonal(d []float64, u, v blas64.General, threads int) {
	o.prepare(dense.Threads(threads), dense.Matrix(u), dense.Matrix(v))
	a, w := &o.schur, &o.schur.workers[0]
	for k := range o.variables {
		v := &o.variables[k]
		at := v.Offset
		for j := range v.Cols {
			for i, hi := v.span(j); i < hi; i, at = i+1, at+1 {
				w.setUnknown(a, v, i, j)
				d[at] += v.productEntry(i, j, w.against(a, v))
				if e, ok := o.explicitOf(at); ok {
					o.setExplicit(w, e)
					d[at] += 2 * v.productEntry(i, j, w.against(a, v))
				}
			}
		}
	}
	for k, e := range o.explicit {
		var own [1]float64
		o.setExplicit(w, e)
		o.againstExplicit(w, own[:], o.explicit[k:k+1])
		d[e.unknown] += own[0]
	}
}
