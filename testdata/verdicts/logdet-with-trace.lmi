# The gradient vanishes at X = inv(S), where the value is -log(det(S)) - 2.
# expect objective -3.098612289
# expect outputs.product [[1,0],[0,1]] 1e-4
S = [2 1; 1 2]
var X: symmetric(2)
maximize logdet(X) - dot(S, X)
output product = S*X
