# Is x' = Ax asymptotically stable? It is exactly if some V(x) = x'Px is positive and
# falls along every trajectory. Change the -3 to 3 to see the other answer.
A = [0 1; -2 -3]

var P: symmetric(rows(A))

positive: P > 0
decay: A'*P + P*A < 0

output poles = eig(A)

# expect status feasible
# expect certified true
