# cos(pi/2) is 6e-17, which must not decide the units.
# expect objective 2
var x, y
maximize x + y
x + cos(pi/2)*y <= 1
cos(pi/2)*x + y <= 1
