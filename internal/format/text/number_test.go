package text

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestParseNumber(t *testing.T) {
	for s, want := range map[string]float64{
		"2": 2, ".5": 0.5, "5.": 5, "+1e-3": 1e-3, "-0.1": -0.1, "1.5D+02": 150, "1d-2": 0.01,
		"−2.5e−1": -0.25, "1.0-100": 1e-100, "-2.5+101": -2.5e101, "007": 7,
		"1e999": math.Inf(1), "-Inf": math.Inf(-1), "Infinity": math.Inf(1),
	} {
		if got, ok := ParseNumber([]byte(s)); !ok || got != want {
			t.Errorf("ParseNumber(%q) = %v, %v; want %v", s, got, ok, want)
		}
	}
	for _, s := range []string{"", "-", ".", "-.", "1.2.3", "1,5", "0x10", "0x1p3", "1_000", "1e", "d", "1-100", "1.0-2", "1.0-2.0", "--1", "1 "} {
		if got, ok := ParseNumber([]byte(s)); ok {
			t.Errorf("ParseNumber(%q) = %v, want a refusal", s, got)
		}
	}
}

func TestNumbersAreCorrectlyRoundedAndRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		x := rng.NormFloat64() * math.Pow10(rng.IntN(40)-20)
		s := strconv.FormatFloat(x, 'f', rng.IntN(16), 64)
		want, _ := strconv.ParseFloat(s, 64)
		if got, _ := ParseNumber([]byte(s)); math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("ParseNumber(%q) = %v, want %v", s, got, want)
		}
		if got, _ := ParseNumber(AppendNumber(nil, x)); got != x {
			t.Fatalf("%v came back as %v", x, got)
		}
	}
}
