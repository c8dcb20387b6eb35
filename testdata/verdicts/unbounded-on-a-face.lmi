# The only ray has y = 0 exactly, of which the solver's leaves a trace.
# expect status unbounded
# expect runaway ["x"]
var x, y
maximize x - y
[1 + y, 2*y, y; *, 1, 3*y; *, *, 1 + x] >= 0
