# expect status unbounded
# expect runaway ["free"]
var x, free
minimize x + free
x >= 1
