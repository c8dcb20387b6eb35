package solver

import (
	"errors"
	"fmt"
	"math"
)

// maxIndex bounds sizes and the number of variables, so that indices fit in 32 bits.
const maxIndex = math.MaxInt32

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// validate reports the first thing that makes p malformed.
func (p *Problem) validate() error {
	if p == nil {
		return errors.New("there is no problem to solve")
	}
	if len(p.B) > maxIndex {
		return fmt.Errorf("%d variables are too many", len(p.B))
	}
	for i, b := range p.B {
		if !finite(b) {
			return fmt.Errorf("entry %d of b is %v", i, b)
		}
	}
	for k := range p.Blocks {
		if err := p.Blocks[k].validate(len(p.B)); err != nil {
			return fmt.Errorf("block %d: %w", k, err)
		}
	}
	return nil
}

func (b *Block) validate(m int) error {
	switch {
	case b.Cone < Semidefinite || b.Cone > Free:
		return fmt.Errorf("there is no cone number %d", b.Cone)
	case b.Size < 1 || b.Size > maxIndex:
		return fmt.Errorf("the size is %d; it must be from 1 to %d", b.Size, maxIndex)
	case b.Cone == RotatedSecondOrder && b.Size < 2:
		return errors.New("a rotated second-order cone needs at least 2 entries")
	case b.Operator != nil && b.Cone != Semidefinite:
		return errors.New("only a semidefinite block can have an operator")
	case b.Operator != nil && len(b.A) > 0:
		return errors.New("it has both coefficients and an operator")
	case !finite(b.LogDet) || b.LogDet < 0:
		return fmt.Errorf("the weight of log det is %v; it must be finite and not negative", b.LogDet)
	case b.LogDet > 0 && b.Cone != Semidefinite:
		return errors.New("only a semidefinite block can have a log det term")
	}
	for _, e := range b.C {
		if err := b.validateEntry(e); err != nil {
			return fmt.Errorf("in C, %w", err)
		}
	}
	for _, c := range b.A {
		if c.Var < 0 || c.Var >= m {
			return fmt.Errorf("a coefficient belongs to variable %d, but there are %d, counted from 0", c.Var, m)
		}
		if err := b.validateEntry(Entry{c.Row, c.Col, c.Value}); err != nil {
			return fmt.Errorf("for variable %d, %w", c.Var, err)
		}
	}
	return nil
}

func (b *Block) validateEntry(e Entry) error {
	switch {
	case e.Row < 0 || e.Row >= b.Size || e.Col < 0 || e.Col >= b.columns():
		return fmt.Errorf("entry (%d, %d) is outside the %d×%d block", e.Row, e.Col, b.Size, b.columns())
	case b.Cone == Semidefinite && e.Row > e.Col:
		return fmt.Errorf("entry (%d, %d) is below the diagonal; give the upper triangle", e.Row, e.Col)
	case !finite(e.Value):
		return fmt.Errorf("entry (%d, %d) is %v", e.Row, e.Col, e.Value)
	}
	return nil
}

// columns is the width of the block's part of X.
func (b *Block) columns() int {
	if b.Cone == Semidefinite {
		return b.Size
	}
	return 1
}

// validate reports the first option that makes no sense.
func (o Options) validate() error {
	switch o.Method {
	case "", Auto, HKM, NT, AHO, Q, Projective:
	default:
		return fmt.Errorf("there is no method %q; choose auto, hkm, nt, aho, q or projective", o.Method)
	}
	switch o.Schur {
	case "", SchurAuto, SchurDirect, SchurCG, SchurCGProjected:
	default:
		return fmt.Errorf("there is no Schur solver %q; choose auto, direct, cg or cg-projected", o.Schur)
	}
	switch {
	case !(o.Tolerance >= 0 && o.Tolerance < 1):
		return fmt.Errorf("the tolerance is %v; it must lie between 0 and 1", o.Tolerance)
	case o.MaxIterations < 0:
		return errors.New("the iteration limit is negative")
	case o.TimeLimit < 0:
		return errors.New("the time limit is negative")
	case o.MemoryLimit < 0:
		return errors.New("the memory limit is negative")
	case o.Threads < 0:
		return errors.New("the number of threads is negative")
	}
	return nil
}
