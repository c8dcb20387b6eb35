# expect status infeasible
# expect reason Only the non-strict
var x, y, z
x > 0
y >= 0
z >= 0
x + y + z == 0
