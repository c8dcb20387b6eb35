# The bounded real lemma of an unstable system is met ever more nearly as g grows, but never.
# expect status infeasible
# expect reason eigenvalue
A = [0 1 0; -4 0.2 1; 0 0 -1]; B = [0; 1; 1]; C = [1 0 1]
var P: symmetric(3)
var g
minimize g
P >= 0
[He(P*A), P*B, C'; *, -g, 0; *, *, -g] <= 0
