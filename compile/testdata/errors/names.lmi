decay = 0.5; A = [1 2; 3 4]
var P: symmetric(2)
var x: vector(3)
var t
P >= decai*I  # expect error did you mean decay?
P >= 2*decai*I
trase(P) <= 1  # expect error did you mean trace?
p >= 0  # expect error did you mean P?
He(PA) <= 0  # expect error P*A
t >= late  # expect error only on line 11
late = 1
A^T*P <= 0  # expect error write A'
A.T*P <= 0  # expect error A'
Q = stable(A)  # expect error import control
Q >= 0
optimize(P, t)  # expect error minimize
y = sum_square(x)  # expect error sumsq(x)
z = 2 + 3*i  # expect error 1i
t >= norm  # expect error call it as norm(X[, p])
trace(P)  # expect error does nothing
P(1, 2)  # expect error needs a relation
eye(1, 2, 3) >= 0  # expect error eye takes 1 to 2 arguments, not 3
P13 == 0  # expect error no entry of P, which is 2×2
x4 == 0  # expect error no entry of x
t1 == 0  # expect error t1 is not defined
P = 0  # expect error P == …
P11 = 1  # expect error P11 == 1
P(1, 2) = 0  # expect error P(1, 2) == 0
trace(P) = 1  # expect error ==
I = eye(2)  # expect error takes its size
var t  # expect error already a variable
var S: symetric(2)  # expect error did you mean symmetric?
var R: matrix(2)  # expect error matrix(m, n)
var X{0:3}: symmetric(2)  # expect error 1:N
S + R + X{1} >= 0
u, v = A  # expect error one value
c = t >= 0  # expect error line of its own
bound: t >= 0
output d = dual(boud)  # expect error did you mean bound?
output d = 1  # expect error already an output
output e = 2*I  # expect error eye(n)
minimize t
maximize t  # expect error already has an objective
param gain  # expect error --set gain=
t >= gain
1 >= 0  # expect warning holds no variable
var Z{1:2}
Z2 >= 0  # expect error Z{2}
q = ctrb(A, x)  # expect error lmic doc lists the functions
