package kernel

func best() Set { return NEON }

// Available returns the instruction sets that the processor has.
func Available() []Set { return []Set{Portable, NEON} }

// wholeTiles computes the tiles of p that no edge cuts, and returns the number of their columns.
func wholeTiles(p *Panel) int {
	rows, cols := Tile()
	if active != NEON || p.Rows != rows {
		return 0
	}
	tiles := p.Cols / cols
	if p.Lower {
		tiles = (p.Cols - rows) / cols
	}
	for t := range tiles {
		tileNEON(p, at(p.B, t*p.BTile), at(p.C, t*cols))
	}
	return tiles * cols
}

// tileNEON computes the 4×12 tile of p whose parts of B and C start at b and c.
//
//go:noescape
func tileNEON(p *Panel, b, c *float64)
