# Is x(k+1) = Ax(k) asymptotically stable? V(x) = x'Px must fall at every step.
A = [0.5 1; -0.3 0.8]

var P: symmetric(rows(A))

positive: P > 0
decay: A'*P*A - P < 0

output radius = max(abs(eig(A)))

# expect status feasible
# expect certified true
