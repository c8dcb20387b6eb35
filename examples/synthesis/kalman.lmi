# The steady-state Kalman filter of a mass that is pushed by noise and whose position is
# measured with noise. Its Riccati equation gives H = [sqrt(2); 1].
import control

A = [0 1; 0 0]
C = [1 0]
Bw = [0 0; 1 0]
Dw = [0 1]

var variance

minimize variance
output H = h2_observer(A, C, Bw, Dw, variance)

# expect outputs.H [1.41421,1] 1e-3
