# An H-infinity controller for an unstable plant of which only the first state is
# measured. The disturbance w holds an input load and the sensor's noise.
import control

param gamma = 6
A = [0 1; 1 -0.5]
B1 = [0 0; 1 0]
B2 = [0; 1]
C1 = [1 0; 0 0]
C2 = [1 0]

Ak, Bk, Ck, Dk = hinf_controller(A, B1, B2, C1, C2, 0, [0; 1], [0 1], gamma)

output Ak, Bk, Ck, Dk
output poles = eig([A + B2*Dk*C2, B2*Ck; Bk*C2, Ak])

# expect status feasible
# expect certified true
