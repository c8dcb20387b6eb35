# Zero is a solution too, but not the one to report.
# expect status feasible
# expect certified true
# expect no warning
A = [0 1; -2 -3]
var P: symmetric(2)
P >= 0
He(P*A) <= 0
