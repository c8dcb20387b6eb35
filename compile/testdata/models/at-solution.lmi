def shared(A, P = [])
  if isempty(P)
    var P: symmetric(rows(A))
  end
  P == A
  return P
end
P = shared([2 0; 0 0])
Q = shared([4 0; 0 1])
shared([4 0; 0 1], Q)
# expect shared.P [[2,0],[0,0]]
# expect shared.P#2 [[4,0],[0,1]]
rounded = round(P)
N = null(rounded)
output projector = N*N'  # expect projector [[0,0],[0,1]]
U, S, V = svd(Q)
output leading = U(:, 1:rank(rounded))*S(1, 1)*V(:, 1)'  # expect leading [[4,0],[0,0]]
output blocks = [chol(Q), 0; Q, I/Q11](:, end)  # expect blocks [0,0,0,0.25]
output inverse = blkdiag({inv(Q), sqrtm(Q)(1, 1)})  # expect inverse [[0.25,0,0],[0,1,0],[0,0,2]]
output size_now = zeros(rows(P*Q), 1)  # expect size_now [0,0]
output ordered = max(eig(P*Q)) > 7 and Q11 > 1  # expect ordered 1
output lost = inv(rounded)  # expect warning the output lost cannot be worked out at the solution: rounded is singular
# expect status feasible
