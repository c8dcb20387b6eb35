package schur

// Structure collects the sets of variables that meet in the Schur matrix.
type Structure struct {
	full   bool      // some block needs the matrix as an array
	blocks [][]int32 // each fills its square with AddRow
	outers [][]int32 // each stands for one call of AddOuter
}
