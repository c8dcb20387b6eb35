# The spectral radius of A is 3. At a = 2 the model would divide by zero, and below that it is not monotone.
A = [3 1; 0 -1]
var P: symmetric(2)
var a
minimize a by bisection in 2.5:10
P > 0
A'*P*A/sqrt(a - 2) < a^2*P/sqrt(a - 2)
a <= 9
output twice = 2*a
# expect objective 3 ± 1e-5
# expect a 3 ± 1e-5
# expect twice 6 ± 1e-5
