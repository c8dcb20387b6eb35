# expect objective 1.260418978 1e-5
# expect certified true
import control
A = [0 1; -4 -0.6]; B = [0; 1]; C = [1 0.5]; D = 0.1
var g
minimize g
hinf_bound(A, B, C, D, g)
