package interp

import "math"

// rangeLength returns the first value, the step and the length of the range with arguments from, to and step.
func rangeLength(c *call) (from, step, n float64) {
	const slack = 1e-10 // of a step: 0:0.1:0.3 reaches 0.3 although 0.3/0.1 < 3
	from, step = c.number(0), 1
	if c.has(2) {
		step = c.number(2)
	}
	for k := range c.args {
		c.requireFinite(c.matrix(k), k)
	}
	if step == 0 {
		panic(faultAt(c.spans[2], "the step of a range cannot be 0"))
	}
	return from, step, max(0, math.Floor((c.number(1)-from)/step+slack)+1)
}

func rangeOf(c *call) operand {
	from, step, n := rangeLength(c)
	if !(n <= math.MaxInt32) {
		panic(c.fault("the range %s has %.3g entries, far more than a matrix may have", Quote(c.span), n).halting())
	}
	c.fit(1, int(n))
	to := c.number(1)
	return tabulate(1, int(n), func(_, k int) float64 {
		if x := from + float64(float64(k)*step); (x-to)*step < 0 {
			return x
		}
		return to
	})
}
