# expect objective 1
# expect warning end of its range
A = [-1 2; -3 -4]
var P: symmetric(2)
var a
maximize a by bisection in 0:1
P >= I
He(P*A) <= -2*a*P
