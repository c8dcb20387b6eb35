A = [-4 2; 3 -4]; B = [0; 1]; C = [1 2]
var P: symmetric(2)
var M: matrix(2, 2)
var H: hermitian(2)
var t
A*P + P*A <= 0  # expect error is not symmetric: entries (1,2) and (2,1) hold P(1,1) with the coefficients -2 and -3
M >= 0  # expect error declare the variable as symmetric(n)
A <= t*I  # expect error have the constant parts -2 and -3
[He(P*A), P*B; C*P, -t] <= 0  # expect error in blocks (1,2) and (2,1)
[P*A, P*B; *, -t] <= 0  # expect error in block (1,1)
H*[1 1i; 1i 1] >= 0  # expect error not Hermitian
H >= 1i*I  # expect error entry (1,1) and its conjugate
lambda_max(A*P) <= 1  # expect error lambda_max needs a symmetric matrix
s = lambda_min(A)  # expect error A is not symmetric
# Large entries elsewhere hide nothing.
[1e15 0 0; 0 1 2; 0 3 1] <= t*I  # expect error entries (2,3) and (3,2)
1e14*He(P*A) + A*P <= 0  # expect error is not symmetric
1e14*t*[1 1; 1 1] + P11*[0 1; 2 0] >= 0  # expect error hold P(1,1)
[2 1; 1.00000004 2] <= t*I  # expect warning differ by 2e-08
# Small entries beside large ones may be rounded zeros, or have few digits.
[1 4e-14; 0 0] <= P  # expect warning differ by very little
[-1 0; 0.0012346 -2]*P + P*[-1 0.0012345; 0 -2] <= 0  # expect warning differ by very little
[1e9 1; 2 0] <= P  # expect error entries (1,2) and (2,1)
[1 0.12345; 0.12346 0] <= P  # expect error entries (1,2) and (2,1)
# These are symmetric, though not term by term.
T = [0.1 0.7; 0.3 1.9]
T'*[2 0.3; 0.3 5]*T <= P
(3*A)'*P + 3*P*A <= 0
[P11, P12; P21, P22] + [P(1, :); P(2, :)] >= 0
M + M' >= 0
[t, P(1, :); P(:, 1), P] >= 0
