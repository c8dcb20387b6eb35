# expect status unbounded
# expect runaway ["y"]
var x, y
minimize x - y
0 <= x <= 1
y >= x
