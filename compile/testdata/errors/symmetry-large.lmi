# At this size a variable is tried at one generic value, not unknown by unknown.
n = 60
A = sin((1:n)'*(1:n) + ones(n, 1)*(1:n))
D = diag(10.^linspace(-6, 6, n))
scaled = D*A/D
typo = scaled
typo(2, n) = 2*typo(2, n)
printed = A.*(ones(n) + 1e-8*cos(1e3*A))
var P: symmetric(n)
(3*A)'*P + 3*P*A <= 0
(A/7)'*P*A <= P
A*P + P*A <= 0  # expect error depend differently on P
scaled*P + P*typo' <= 0  # expect error depend differently on P
1e13*He(P*A) + A*P*A <= 0  # expect error depend differently on P
A'*P + P*printed <= 0  # expect warning not quite symmetric
