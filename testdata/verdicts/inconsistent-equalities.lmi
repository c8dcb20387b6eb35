# expect status infeasible
# expect conflict ["a","b","c"]
var x, y, z
a: x + y == 1
z == 3
b: x - y == 0
c: x == 0.6
