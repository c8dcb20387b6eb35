# The largest k for which 1/(s + 1)^3 is stable in a loop with any fixed nonlinearity
# between the slopes 0 and k. Popov's criterion reaches the linear gain margin, 8.
import control

A = [-1 1 0; 0 -1 1; 0 0 -1]

var k

maximize k by bisection in 0:20
popov(A, [0; 0; 1], [1 0 0], k)

# expect objective 8 1e-5
