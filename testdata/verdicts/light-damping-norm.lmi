# Nearly the same, but stable: the peak is 1/(2*zeta).
# expect status optimal
# expect objective 5e6 1e-5
zeta = 1e-7
A = [0 1 0; -1 -2*zeta 0; 0 0 -1]; B = [0; 1; 1]; C = [1 0 1]
var P: symmetric(3)
var g
minimize g
P >= 0
[He(P*A), P*B, C'; *, -g, 0; *, *, -g] <= 0
