# A large optimum is no ray.
# expect status optimal
# expect objective 1e12
# expect no warning
var x, y
minimize y
[y x; x 1] >= 0
x >= 1e6
