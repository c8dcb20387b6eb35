package solver

// Memory estimates the bytes that Solve needs for p, beyond p itself.
func Memory(p *Problem, _ Options) int64 {
	m := float64(len(p.B))
	words := m * m
	for _, b := range p.Blocks {
		words += 16*float64(b.Size)*float64(b.columns()) + 8*float64(len(b.A))
	}
	return int64(8 * words)
}
