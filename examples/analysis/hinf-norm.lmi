# The H-infinity norm, the peak gain over all frequencies, by the bounded real lemma.
# Give your own plant with --data plant.mat.
param A = [0 1; -4 -0.6]
param B = [0; 1]
param C = [1 0.5]
param D = zeros(rows(C), cols(B))

var P: symmetric(rows(A))
var gamma

minimize gamma
subject to
  P > 0
  [A'*P + P*A, P*B,      C'
   *,          -gamma*I, D'
   *,          *,        -gamma*I] < 0

# expect objective 1.181878
