# Margins that are too small to see in the user's units do not make an unstable system stable.
# expect status infeasible
A = [0.1 1; -1 0.1]
var P: symmetric(2)
P >= 1e-10*I
trace(P) <= 1
He(P*A) <= -1e-10*I
