package cone

// Member is a cone placed in the vectors of a Product.
type Member struct {
	Cone
	// Shift is added to the target: the member's central path is xz = (Shift + μ)e.
	Shift float64

	from, to [2]int
}

// Of returns the member's part of v, a vector of the side. The part of nil is nil.
func (m *Member) Of(s Side, v []float64) []float64 {
	if v == nil {
		return nil
	}
	return v[m.from[s]:m.to[s]]
}

// Product is the Cartesian product of cones, whose vectors lie one after another. It is a Cone.
type Product struct {
	Members []*Member

	length [2]int
	degree int
}

// Add appends a cone.
func (p *Product) Add(c Cone, shift float64) *Member {
	m := &Member{Cone: c, Shift: shift, from: p.length}
	p.length[Primal] += c.Len(Primal)
	p.length[Dual] += c.Len(Dual)
	p.degree += c.Degree()
	m.to = p.length
	p.Members = append(p.Members, m)
	return m
}

func (p *Product) Len(s Side) int { return p.length[s] }
func (p *Product) Degree() int    { return p.degree }

func (p *Product) Diagonal(s Side, v, d []float64) {
	for _, m := range p.Members {
		m.Diagonal(s, m.Of(s, v), d[:m.Degree()])
		d = d[m.Degree():]
	}
}

func (p *Product) Dot(x, z []float64) (sum float64) {
	for _, m := range p.Members {
		sum += m.Dot(m.Of(Primal, x), m.Of(Dual, z))
	}
	return sum
}

func (p *Product) Factor(s Side, v []float64) bool {
	for _, m := range p.Members {
		if !m.Factor(s, m.Of(s, v)) {
			return false
		}
	}
	return true
}

func (p *Product) MaxStep(s Side, d []float64, limit, accuracy float64) float64 {
	for _, m := range p.Members {
		limit = m.MaxStep(s, m.Of(s, d), limit, accuracy)
	}
	return limit
}

func (p *Product) Scale() bool {
	for _, m := range p.Members {
		if !m.Scale() {
			return false
		}
	}
	return true
}

func (p *Product) H(dx, dz []float64, e Extent) {
	for _, m := range p.Members {
		m.H(m.Of(Primal, dx), m.Of(Dual, dz), e)
	}
}

func (p *Product) Aim(mu float64, dx, dz []float64) {
	for _, m := range p.Members {
		m.Aim(m.Shift+mu, m.Of(Primal, dx), m.Of(Dual, dz))
	}
}

func (p *Product) Complete(dx, dz []float64, e Extent) {
	for _, m := range p.Members {
		m.Complete(m.Of(Primal, dx), m.Of(Dual, dz), e)
	}
}
