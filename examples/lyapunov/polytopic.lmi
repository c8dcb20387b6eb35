# A mass on a spring whose stiffness varies in time between 1 and k. One Lyapunov
# matrix for both extremes proves stability for every variation between them.
# Try --set k=6, or lmic sweep with --over k=1:8.
param k = 4
damping = 1.2

var P: symmetric(2)

positive: P > 0
for stiffness in {1, k}
  A = [0 1; -stiffness -damping]
  decay: A'*P + P*A < 0
end

# expect status feasible
# expect certified true
