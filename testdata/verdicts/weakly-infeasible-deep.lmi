# Made with a zero corner beside a constant 1, then hidden by a congruence. Large points meet it to rounding.
# expect status infeasible|inaccurate
data = load("weakly-infeasible-deep.json")
var y: vector(length(data.c))
minimize data.c'*y
data.F0 + reshape(data.F*y, 7, 7) >= 0
