package sweep

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/value"
)

func gridOf(t *testing.T, ranges ...string) (g Grid) {
	t.Helper()
	for _, text := range ranges {
		axis, err := NewAxis(t.Context(), "p", text)
		if err != nil {
			t.Fatal(err)
		}
		g = append(g, axis)
	}
	return g
}

// decimal has as its objective the number whose digits are the params, and fails at 11.
func decimal(_ context.Context, params value.Record) (*result.Result, error) {
	number := 0.0
	for _, f := range params {
		number = 10*number + f.Value.(*value.Matrix).Re[0]
	}
	if number == 11 {
		return nil, errors.New("no")
	}
	return &result.Result{Status: result.Optimal, Objective: &number}, nil
}

func TestConcurrentShardsCoverTheGridOnce(t *testing.T) {
	g := gridOf(t, "0:6", "[0 1 2 3 4 5 6 7 8 9]")
	for _, n := range []int{1, 3, 70, 71} {
		seen := make([]int, 70)
		for k := 1; k <= n; k++ {
			err := g.Run(t.Context(), Shard{k, n}, 4, decimal, func(r Row) error {
				seen[r.Index-1]++
				if failed := r.Result.Status == result.Error; failed != (r.Index == 12) || !failed && *r.Result.Objective != float64(r.Index-1) {
					t.Errorf("point %d has the result %s", r.Index, r.Result.JSON())
				}
				return nil
			})
			if err != nil {
				t.Fatal(err)
			}
		}
		if slices.Min(seen) != 1 || slices.Max(seen) != 1 {
			t.Errorf("%d shards solve the points %v times", n, seen)
		}
	}
}

func TestConcurrentSweepEndsWhenItsOutputFails(t *testing.T) {
	closed, rows := errors.New("closed"), 0
	err := gridOf(t, "1:10000", "1:10000").Run(t.Context(), Shard{1, 1}, 4, decimal, func(Row) error {
		rows++
		return closed
	})
	if !errors.Is(err, closed) || rows > 5 {
		t.Errorf("got %v after %d rows", err, rows)
	}
}
