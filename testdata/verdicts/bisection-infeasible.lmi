# expect status infeasible
A = [1 2; 0 -4]
var P: symmetric(2)
var a
maximize a by bisection in 0:5
P >= I
He(P*A) <= -2*a*P
