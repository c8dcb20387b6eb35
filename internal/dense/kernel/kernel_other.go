//go:build !amd64 && !arm64

package kernel

func best() Set { return Portable }

// Available returns the instruction sets that the processor has.
func Available() []Set { return []Set{Portable} }

// wholeTiles leaves every column to the portable code.
func wholeTiles(*Panel) int { return 0 }
