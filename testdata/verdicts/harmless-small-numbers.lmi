# A rounded zero and a margin are no reason to doubt the units.
# expect status feasible
# expect no warning
A = [-1 cos(pi/2); 2 -3]
var P: symmetric(2)
P >= I
He(P*A) <= -1e-10*I
