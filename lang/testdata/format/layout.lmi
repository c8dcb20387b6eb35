

# Statements, blocks and comments.
import   control
param n=4,A
A=[0 1;-2 -3];B=[0;1];   % as in MATLAB   
var P,Q{1:n}:symmetric( n )   # the certificate
var   g # the gain



# The help of f.
def f(a,b=1)
if a>1&&not b~=2, return a;elseif a<0
# nothing to do
else
return -a , b
   # the last word
end
end
minimise g by bisection in 0 : 1e3 s.t. P≻0
decay :A'*P+P*A⪯−g * I
W=P(1 : n - 1,end)
	for i=1:n, Q{ i }>=5. * I;end
K=B'/P

output K,cost=g ^ -1+ ... the rest
trace(P)+
        norm(P,“fro”)
%{
  A block   comment.
%}
x = max(1,  # first
2,
      3)
