# The max-cut bound of an odd cycle is n(1 + cos(pi/n))/2.
# expect status optimal
# expect objective 14.836107005
# expect note 15 unknowns
# expect outputs.total 14.836107005 1e-5
# expect outputs.slack 0 1e-5
n = 15
W = toeplitz([0, 1, zeros(1, n - 3), 1])
var X: symmetric(n)
maximize dot(2*eye(n) - W, X)/4
cone: X >= 0
unit: diag(X) == 1
output total = sum(dual(unit)), slack = norm(diag(dual(unit)) - (2*eye(n) - W)/4 - dual(cone))
