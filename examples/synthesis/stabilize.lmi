# A gain u = Kx that stabilises x' = Ax + Bu. The condition is not linear in P and K,
# but it is in Q = inv(P) and L = K*Q.
A = [0 1 0; 0 0 1; 2 -1 1]
B = [0; 0; 1]

var Q: symmetric(3)
var L: matrix(1, 3)

Q > 0
A*Q + Q*A' + B*L + L'*B' < 0

K = L/Q
output K, poles = eig(A + B*K)

# expect status feasible
# expect certified true
