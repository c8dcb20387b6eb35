# The gradients vanish at Q = 2*inv(C) and G = inv(H).
C = [2 0; 0 4]; H = [2, 1i; -1i, 2]
var Q: symmetric(2)
var G: hermitian(2)
minimize dot(C, Q) - 2*logdet(Q) + dot(H, G) - logdet(G)
# expect objective 8.4849066498
# expect Q [[1,0],[0,0.5]] ± 1e-4
output product = real(G*H)  # expect product [[1,0],[0,1]] ± 1e-4
