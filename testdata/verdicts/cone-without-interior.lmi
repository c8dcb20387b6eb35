# One mode is stable, so a singular P exists.
# expect status feasible
# expect warning singular
A = [0 1; 2 -1]
var P: symmetric(2)
P >= 0
He(P*A) <= 0
