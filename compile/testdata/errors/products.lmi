A = [0 1; 2 0]; B = [0; 1]
var P: symmetric(2)
var K: matrix(1, 2)
var x: vector(2)
var a
He(P*A + P*B*K) <= -I  # expect error P*B*K is not linear: both P*B and K depend on the variables | change variables
He(P*A) <= -2*a*P  # expect error maximize a by bisection
a*I*P >= 0  # expect error once a is fixed
A'*P + P*A + P*B*B'*P <= 0  # expect error quadratic in P; a sum of squares is sumsq(x); otherwise use a Schur complement
x'*x <= 1  # expect error sumsq(x)
a^2 <= 1  # expect error sumsq(a)
dot(x, x) <= 1  # expect error quadratic in x
kron(P, P) >= 0  # expect error kron(P, P) is not linear
inv(P) <= I  # expect error Schur complement
I/a <= P  # expect error I/a is not linear
eig(P) >= 0  # expect error lambda_max
sqrt(a) >= 1  # expect error bound the square
G = K/P  # expect error K/P is not linear in the variables, and it reaches the constraint on line 20
closed = A + B*G
He(closed) <= 0
# A value that only reaches an output is fine, but its shapes are checked now.
output fine = eig(A + B*K*P)
output wrong = K*P*K  # expect error K*P is 1×2 and K is 1×2
maximize det(P)  # expect error logdet
P <= a^2*I  # expect error make a^2 a variable of its own
P >= A'*A/a  # expect error minimize a by bisection
