# An upper bound on the structured singular value of a complex matrix, for three scalar
# uncertainties. It lies between the spectral radius and the norm.
import control

M = [1 10i 0; 0.2 -1 5; 0.1i 0 2]

var gamma

minimize gamma by bisection
mu_bound(M, gamma)

output radius = max(abs(eig(M))), unscaled = norm(M)

# expect status optimal
