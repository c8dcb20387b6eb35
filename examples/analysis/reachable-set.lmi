# The smallest ellipse x'Px <= 1 that x' = Ax + Bw cannot leave while |w| <= 1.
# The multiplier alpha is best found by lmic sweep with --over alpha=0.1:0.1:0.9.
import control

param alpha = 0.5
A = [0 1; -2 -1]
B = [0; 1]

P = invariant_ellipsoid(A, B, alpha)
maximize logdet(P)

output area = pi/sqrt(det(P))

# expect objective -0.791587
