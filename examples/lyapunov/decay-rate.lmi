# The fastest rate a for which the state of x' = Ax decays like exp(-a*t). The
# product a*P is not linear, but each fixed a gives an LMI, so lmic bisects on a.
A = [-1 2; -3 -4]

var P: symmetric(rows(A))
var a

maximize a by bisection
subject to
  P > 0
  A'*P + P*A + 2*a*P < 0

output poles = eig(A)

# expect objective 2.5
