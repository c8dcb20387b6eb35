# Is x(k+1) = A{i}*x(k) stable however the mode i switches? These modes share no
# quadratic Lyapunov function, but one matrix per mode will do: V must fall from
# each mode i to each next mode j.
A = {[0.8 0; 0.8 0], [0 0.8; 0 -0.8]}
N = length(A)

var P{1:N}: symmetric(2)

for i in 1:N
  P{i} > 0
  for j in 1:N
    switch: A{i}'*P{j}*A{i} < P{i}
  end
end

# expect status feasible
# expect certified true
