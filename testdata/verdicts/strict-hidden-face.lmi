# A double integrator in rotated coordinates: P is singular whenever A'P + PA <= 0.
# expect status infeasible|inaccurate
A = [-1 1; -1 1]
var P: symmetric(2)
P > 0
He(P*A) <= 0
