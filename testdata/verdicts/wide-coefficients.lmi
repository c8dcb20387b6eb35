# expect objective 2
# expect warning orders of magnitude
var x, y
minimize 1e-8*x + 1e8*y
[1e-8*x 1; 1 1e8*y] >= 0
