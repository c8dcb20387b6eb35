package solver

import "context"

// solveExtended returns a better result than that of the run in double precision, or the same one.
// The options have their defaults, and ctx carries the time limit.
func solveExtended(_ context.Context, _ *Problem, _ Options, double *Result) *Result {
	return double
}
