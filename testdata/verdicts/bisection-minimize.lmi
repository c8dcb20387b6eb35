# The spectral radius, squared.
# expect objective 0.25
A = [0.5 1; 0 -0.2]
var P: symmetric(2)
var r
minimize r by bisection in 0:10
P >= I
A'*P*A <= r*P
