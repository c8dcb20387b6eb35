# An improving ray is no proof of unboundedness without a feasible point.
# expect status infeasible
var x, y, z
minimize z
[x 2; 2 y] >= 0
x + y <= 1
