# Each zero on the diagonal makes the next one zero.
# expect status optimal
# expect variables.x [0,0,0]
# expect certified true
var x: vector(3)
maximize x3
[0 x1; x1 1] >= 0
[x1 x2; x2 1] >= 0
[x2 x3; x3 1] >= 0
