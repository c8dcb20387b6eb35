package solver

import (
	"context"
	"fmt"
)

// solveClassic runs the method aho, q or projective on a valid problem. The options have their
// defaults, and ctx carries the time limit.
func solveClassic(_ context.Context, _ *Problem, o Options) (*Result, error) {
	return nil, fmt.Errorf("the method %s is not supported yet", o.Method)
}
