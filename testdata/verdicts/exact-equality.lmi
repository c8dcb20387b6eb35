# The point is rounded so that the sum is exactly 1.
# expect certified true
A = [-1 2 0.3; -3 -4 1; 0.1 0.7 -2]
var P: symmetric(3)
P > 0
He(P*A) < 0
trace(P) == 1
sum(P(:)) == 1.25
