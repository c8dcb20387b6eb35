# The two bounds become one equality, and its multiplier goes to the one that binds.
# expect objective 5
# expect dual low 3 1e-5
# expect dual high 0 1e-5
# expect dual fixed 2 1e-5
var x, y
minimize 3*x + 2*y
low: x >= 1
high: x <= 1
fixed: y == 1
