# expect status unbounded
var x, a
maximize a by bisection
x > 0
a*x < 1
