A = [1 2; 3 4]; B = [1; 2; 3]
var P: symmetric(2)
var x: vector(3)
var t
P*B == 0  # expect error P is 2×2 and B is 3×1
x + B' >= 0  # expect error is a transpose missing?
P + x(1:2) >= 0  # expect error repmat
P >= 1  # expect error write 1*I for a multiple of the identity, or 1*ones(2) for every entry; .>= compares
P - 1e-6 >= 0  # expect error 1e-6*I
P <= t + 1  # expect error (t + 1)*I
P == 2  # expect error 2*ones(2)
P .>= 1
x >= 1
x >= I  # expect error I is square
trace(I) <= t  # expect error eye(n)
[P, 0; 0, I] >= 0  # expect error eye(n)
[P, 0; B, t] >= 0  # expect error differ in height
[P, B; *, t] >= 0  # expect error P is 2×2 and B is 3×1
[P, I; A(1, :), t] >= 0  # expect error a place of 2×1
[P, *; *, P] >= 0  # expect error mirrors another *
[*, P; P, P] >= 0  # expect error on the diagonal
[P, A, A; *, P, A] >= 0  # expect error each of the 2 rows needs 2 blocks
y = [A, 0]  # expect error zeros(2, n)
ragged = [1 2 3; 4 5]  # expect error row 2 of this matrix has 2 columns, but row 1 has 3
short = [1 2 3; 0 1]  # expect error row 2 of this matrix has 2 columns
spaced = [t -1; t - 1]  # expect error [a -b] has two
[] >= 0  # expect error empty matrices
var E: symmetric(rows([]))  # expect error would be empty
r = reshape(A, 3, 1)  # expect error its 4 entries do not fill
z = zeros(-1)  # expect error cannot be negative
w = zeros(1.5)  # expect error whole number
v = eye(t)  # expect error t depends on the variables
q = B/A  # expect error B is 3×1 and A is 2×2
p = B^2  # expect error square matrix
minimize P  # expect error reduce it with trace
[P, A; *, -t - 1] <= 0  # expect error write (-t - 1)*I for a multiple of the identity
u = [1, 0; 0, I]  # expect error eye(n)
y = trace(I + 0)  # expect error eye(n)
