# The best-conditioned Lyapunov matrix of x' = Gx: problem (10) of the SDPT3 paper
# by Toh, Tütüncü and Todd. The state never grows by more than the factor sqrt(eta).
G = [-1 0 0; 5 -2 0; 1 1 -1]

var Y: symmetric(rows(G))
var eta

minimize eta
subject to
  decay: G*Y + Y*G' <= 0
  I <= Y <= eta*I
  Y11 == 1

# expect objective 4.565976
