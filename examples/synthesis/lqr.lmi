# The linear-quadratic regulator. The largest P that meets the Riccati inequality,
# written here as its Schur complement, solves the Riccati equation.
A = [0 1 0; 0 0 1; 2 -1 1]
B = [0; 0; 1]
Q = eye(3)
R = 1

var P: symmetric(3)

maximize trace(P)
[A'*P + P*A + Q, P*B; *, R] >= 0

output K = -R\(B'*P)

# expect objective 16.200971543
