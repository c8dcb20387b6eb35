# The H2 norm: the root of the output's variance under white noise. The Gramian gives
# the same number without an LMI.
import control

A = [0 1; -4 -0.6]
B = [0; 1]
C = [1 0.5]

var nu

minimize nu
h2_bound(A, B, C, nu)

output h2 = sqrt(nu), by_gramian = sqrt(C*lyap(A, B*B')*C')

# expect objective 0.416666667
