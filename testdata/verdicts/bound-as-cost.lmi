# The bound on the trace goes into the cost, so that P can be eliminated.
# expect status optimal
# expect certified true
# expect note KYP path
# expect outputs.ratio 1
# expect dual bound 0.5
n = 40
A = cos((1:n)'*(2:n+1)/3)/n - I/2; B = ones(n, 1); C = sin(1:n)
var P: symmetric(n)
var nu
minimize nu
P > 0
He(P*A) + C'*C < 0
bound: B'*P*B < 2*nu - 1
output ratio = (2*nu - 1)/(C*lyap(A, B*B')*C')
