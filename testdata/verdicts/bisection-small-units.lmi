# expect outputs.rate 2.5 1e-5
A = 1e-6*[-1 2; -3 -4]
var P: symmetric(2)
var a
maximize a by bisection
P >= I
He(P*A) <= -2*a*P
output rate = 1e6*a
