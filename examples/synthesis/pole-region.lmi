# The best H-infinity state feedback for a double integrator, among those whose poles are
# well damped and not too fast. The three calls share Q and L, and so one gain.
import control

A = [0 1; 0 0]
B = [0; 1]
C = [1 0; 0 0]
D = [0; 1]

var gamma

minimize gamma
K, Q, L = hinf_feedback(A, B, B, C, D, 0, gamma)
damped: poles_sector(A, B, pi/4, Q, L)
slow: poles_disc(A, B, 0, 5, Q, L)

output K, poles = eig(A + B*K)

# expect status optimal
# expect certified true
