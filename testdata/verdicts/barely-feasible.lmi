# expect status feasible
# expect certified true
var x
1 < x < 1 + 1e-12
