# expect status optimal
# expect outputs.scaled 1.260418978
A = [0 1; -4 -0.6]; B = [0; 1e-6]; C = [1e-6 0.5e-6]; D = 1e-13
var P: symmetric(2)
var g
minimize g
[He(P*A), P*B, C'; *, -g, D'; *, *, -g] <= 0
output scaled = g*1e12
