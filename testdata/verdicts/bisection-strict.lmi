# expect status optimal
# expect objective 2.5
# expect certified true
# expect bracket [2.5,2.5]
A = [-1 2; -3 -4]
var P: symmetric(2)
var a
maximize a by bisection
P > 0
He(P*A) + 2*a*P < 0
