# The solves are ill-conditioned near the supremum, which no P attains.
# expect objective 1 1e-3
A = [0 1; -1 -2]
var P: symmetric(2)
var a
maximize a by bisection
P > 0
He(P*A) + 2*a*P < 0
