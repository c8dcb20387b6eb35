# The smallest eigenvalue of C, whose eigenvalues are 1 and 3.
C = [2, 1i; -1i, 2]
var X, Y: hermitian(2)
var z: complex(2, 1)
minimize trace(C*X) + dot(C, Y) + norm(z - [1i; 2]) + abs(z1 - 1i)
# expect objective 5
unit: trace(X) == 1
cone: X >= 0
given: Y == I
# expect X {"re":[[0.5,0],[0,0.5]],"im":[[0,-0.5],[0.5,0]]} ± 1e-5
# expect z {"re":[0,2],"im":[1,0]}
output unit = dual(unit)  # expect unit 1
output cone = dual(cone)  # expect cone {"re":[[1,0],[0,1]],"im":[[0,1],[-1,0]]} ± 1e-5
output given = dual(given)  # expect given {"re":[[2,0],[0,2]],"im":[[0,1],[-1,0]]}
output spectrum = eig(X)  # expect spectrum [0,1]
