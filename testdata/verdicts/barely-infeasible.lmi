# The gap is below the solver's tolerance, and still no x exists.
# expect status infeasible
# expect conflict ["low","high"]
var x, y
low: x + y >= 1
high: x + y <= 1 - 1e-8
y >= 0
