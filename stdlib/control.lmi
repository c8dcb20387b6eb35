# Analysis and synthesis of linear systems.
#
# Each function adds constraints, and the model chooses the objective: to find a
# norm, pass a variable as the bound and minimise it. A name that ends in _discrete
# is for x(k+1) = A*x(k) + B*u(k). Plants are real. A direct term that is zero may be
# given as 0.
#
# State feedback is u = K*x. Its functions take a matrix or a list of the vertices
# of a polytope for each plant matrix, and return K, Q and L, where K = L/Q and
# inv(Q) is the Lyapunov matrix. Give Q and L to a further call, and one gain meets
# both demands.

# Stability

# Requires x' = A*x to be asymptotically stable, and returns the Lyapunov matrix P:
#
#   P > 0,  A'*P + P*A < 0.
def stable(A)
  return decay_rate(A, 0)
end

# Requires every eigenvalue of A to lie inside the unit circle, and returns P:
#
#   P > 0,  A'*P*A - P < 0.
def stable_discrete(A)
  return decay_rate_discrete(A, 1)
end

# Requires one Lyapunov matrix P for all the matrices of a list, and returns it.
# Then x' = A(t)*x is stable however A(t) moves in their convex hull.
#
#   P > 0,  A'*P + P*A < 0 for each A.
def quadratically_stable(vertices)
  return decay_rate(vertices, 0)
end

# Like quadratically_stable, in discrete time:
#
#   P > 0,  A'*P*A - P < 0 for each A.
def quadratically_stable_discrete(vertices)
  return decay_rate_discrete(vertices, 1)
end

# Requires the state to decay faster than exp(-alpha*t), and returns P. A may be a
# list of vertices. The best rate is found by "maximize alpha by bisection".
#
#   P > 0,  A'*P + P*A + 2*alpha*P < 0.
def decay_rate(A, alpha)
  var P: symmetric(_states(A))
  P > 0
  for V in _list(A)
    He(P*(V + alpha*I)) < 0
  end
  return P
end

# Requires the state to decay faster than rho^k, and returns P. A may be a list of
# vertices. The best rate is found by "minimize rho by bisection".
#
#   P > 0,  A'*P*A - rho^2*P < 0.
def decay_rate_discrete(A, rho)
  var P: symmetric(_states(A))
  P > 0
  for V in _list(A)
    V'*P*V < rho*abs(rho)*P
  end
  return P
end

# Requires stability for every constant A in the convex hull of a list, by a
# Lyapunov matrix that is affine in the parameter. Returns its values at the
# vertices, as a list. This is less conservative than quadratically_stable, but
# says nothing of a parameter that varies. With F and G common to all vertices:
#
#   P{i} > 0,  [He(F*A{i}), P{i} - F + A{i}'*G'; *, -He(G)] < 0.
def robustly_stable(vertices)
  n = _states(vertices)
  A = _list(vertices)
  var P{1:length(A)}: symmetric(n)
  var F, G: matrix(n, n)
  for i in 1:length(A)
    P{i} > 0
    [He(F*A{i}), P{i} - F + A{i}'*G'; *, -He(G)] < 0
  end
  return P
end

# Like robustly_stable, in discrete time:
#
#   [P{i}, A{i}'*G'; *, He(G) - P{i}] > 0.
def robustly_stable_discrete(vertices)
  n = _states(vertices)
  A = _list(vertices)
  var P{1:length(A)}: symmetric(n)
  var G: matrix(n, n)
  for i in 1:length(A)
    [P{i}, A{i}'*G'; *, He(G) - P{i}] > 0
  end
  return P
end

# Requires x'(t) = A*x(t) + Ad*x(t - d) to be stable for every constant delay d up
# to h, and returns P of a Lyapunov-Krasovskii functional. The test is sufficient
# only. With P, S, R > 0, F = [A, Ad] and J = [I, -I], by Jensen's inequality:
#
#   [He(P*A) + S, P*Ad; *, -S] + h^2*F'*R*F - J'*R*J < 0.
#
# Without h, the terms in R are left out and the result holds for any delay.
def delay_stable(A, Ad, h = inf)
  n = _states(A)
  _real(Ad)
  var P, S: symmetric(n)
  P > 0
  S > 0
  [He(P*A) + S, P*Ad; *, -S] + _jensen([A, Ad], h) < 0
  return P
end

# Like delay_stable, for x(k+1) = A*x(k) + Ad*x(k - d) with d up to h steps. With
# F = [A - I, Ad]:
#
#   [A, Ad]'*P*[A, Ad] - blkdiag(P - S, S) + h^2*F'*R*F - J'*R*J < 0.
def delay_stable_discrete(A, Ad, h = inf)
  n = _states(A)
  _real(Ad)
  var P, S: symmetric(n)
  P > 0
  S > 0
  [A, Ad]'*P*[A, Ad] - blkdiag(P - S, S) + _jensen([A - I, Ad], h) < 0
  return P
end

# Gains and dissipation

# Requires the system to be stable with an H-infinity norm below gamma, and
# returns P. This is the bounded real lemma:
#
#   P > 0,  [A'*P + P*A, P*B, C'; *, -gamma*I, D'; *, *, -gamma*I] < 0.
def hinf_bound(A, B, C, D, gamma)
  D = _direct(A, B, C, D)
  var P: symmetric(rows(A))
  P > 0
  [He(P*A), P*B, C'; *, -gamma*I, D'; *, *, -gamma*I] < 0
  return P
end

# Like hinf_bound, in discrete time:
#
#   P > 0,  [A'*P*A - P, A'*P*B, C'; *, B'*P*B - gamma*I, D'; *, *, -gamma*I] < 0.
def hinf_bound_discrete(A, B, C, D, gamma)
  D = _direct(A, B, C, D)
  var P: symmetric(rows(A))
  P > 0
  [A'*P*A - P, A'*P*B, C'; *, B'*P*B - gamma*I, D'; *, *, -gamma*I] < 0
  return P
end

# Requires the system to be stable with a squared H2 norm below nu, and returns P,
# a bound on the observability Gramian:
#
#   P > 0,  A'*P + P*A + C'*C < 0,  trace(B'*P*B) < nu.
def h2_bound(A, B, C, nu)
  _direct(A, B, C, 0)
  var P: symmetric(rows(A))
  P > 0
  He(P*A) + C'*C < 0
  trace(B'*P*B) < nu
  return P
end

# Like h2_bound, in discrete time, where the system may have a direct term D:
#
#   P > 0,  A'*P*A - P + C'*C < 0,  trace(B'*P*B + D'*D) < nu.
def h2_bound_discrete(A, B, C, nu, D = 0)
  D = _direct(A, B, C, D)
  var P: symmetric(rows(A))
  P > 0
  A'*P*A - P + C'*C < 0
  trace(B'*P*B + D'*D) < nu
  return P
end

# Requires the storage x'*P*x to grow no faster than the supply
# y'*Q*y + 2*y'*S*u + u'*R*u, and returns P. With H = [C, D; 0, I]:
#
#   P > 0,  [A'*P + P*A, P*B; *, 0] <= H'*[Q, S; *, R]*H.
def dissipative(A, B, C, D, Q, S, R)
  supply = _supply(C, _direct(A, B, C, D), Q, S, R)
  P, growth = _storage(A, B, false)
  growth <= supply
  return P
end

# Like dissipative, in discrete time:
#
#   P > 0,  [A'*P*A - P, A'*P*B; *, B'*P*B] <= H'*[Q, S; *, R]*H.
def dissipative_discrete(A, B, C, D, Q, S, R)
  supply = _supply(C, _direct(A, B, C, D), Q, S, R)
  P, growth = _storage(A, B, true)
  growth <= supply
  return P
end

# Requires the system to be passive, and returns P. This is the positive real lemma:
#
#   P > 0,  [A'*P + P*A, P*B - C'; *, -D - D'] <= 0.
def passive(A, B, C, D = 0)
  D = _direct(A, B, C, D)
  P, growth = _storage(A, B, false)
  growth <= [zeros(rows(A)), C'; *, He(D)]
  return P
end

# Like passive, in discrete time:
#
#   P > 0,  [A'*P*A - P, A'*P*B - C'; *, B'*P*B - D - D'] <= 0.
def passive_discrete(A, B, C, D = 0)
  D = _direct(A, B, C, D)
  P, growth = _storage(A, B, true)
  growth <= [zeros(rows(A)), C'; *, He(D)]
  return P
end

# Requires that x' = A*x + B*w with w'*w <= 1 never leaves the ellipsoid
# x'*P*x <= 1, and returns P. "maximize logdet(P)" gives the smallest. The
# multiplier alpha is a number between 0 and twice the decay rate; sweep it.
#
#   P > 0,  [A'*P + P*A + alpha*P, P*B; *, -alpha*I] <= 0.
def invariant_ellipsoid(A, B, alpha)
  P, growth = _storage(A, B, false)
  growth <= alpha*blkdiag(-P, eye(cols(B)))
  return P
end

# Like invariant_ellipsoid, in discrete time, with alpha between 0 and 1:
#
#   P > 0,  [A, B]'*P*[A, B] <= blkdiag((1 - alpha)*P, alpha*I).
def invariant_ellipsoid_discrete(A, B, alpha)
  P, growth = _storage(A, B, true)
  growth <= alpha*blkdiag(-P, eye(cols(B)))
  return P
end

# Nonlinear and uncertain feedback

# Requires x' = A*x - B*phi(C*x) to be stable for all time-varying phi whose
# channels lie in the sector lo*y^2 <= y*phi(y) <= hi*y^2, and returns P. This is
# the circle criterion. With a diagonal T >= 0:
#
#   P > 0,  [He(P*A) - 2*lo*hi*C'*T*C, (lo + hi)*C'*T - P*B; *, -2*T] < 0.
def circle(A, B, C, lo, hi)
  _loop(A, B, C)
  P, growth = _storage(A, -B, false)
  growth + _sector(C, lo, hi) < 0
  return P
end

# Like circle, in discrete time:
#
#   [A, -B]'*P*[A, -B] + [-P - 2*lo*hi*C'*T*C, (lo + hi)*C'*T; *, -2*T] < 0.
def circle_discrete(A, B, C, lo, hi)
  _loop(A, B, C)
  P, growth = _storage(A, -B, true)
  growth + _sector(C, lo, hi) < 0
  return P
end

# Like circle for the sector from 0 to hi, but phi does not vary in time, which
# allows more. This is Popov's criterion: the Lyapunov function is x'*P*x plus twice
# the integrals of phi, weighted by a diagonal N >= 0. Returns P and N.
#
#   P > 0,  [He(P*A), A'*C'*N + hi*C'*T - P*B; *, -He(N*C*B) - 2*T] < 0.
def popov(A, B, C, hi)
  _loop(A, B, C)
  P, growth = _storage(A, -B, false)
  N = _weights(cols(B))
  growth + [zeros(rows(A)), A'*C'*N; *, -He(N*C*B)] + _sector(C, 0, hi) < 0
  return P, N
end

# Like popov, in discrete time, where phi must also be nondecreasing (Tsypkin's
# criterion). Then the integral of phi grows by at most phi(k+1)*(y(k+1) - y(k)). Here P
# belongs to the extended state v = [x; phi], whose input is phi(k+1):
#
#   v(k+1)'*P*v(k+1) - v(k)'*P*v(k) + 2*phi(k+1)'*N*(y(k+1) - y(k)) + sector terms < 0.
def popov_discrete(A, B, C, hi)
  _loop(A, B, C)
  m = cols(B)
  n = rows(A)
  P, growth = _storage([A, -B; zeros(m, n + m)], [zeros(n, m); eye(m)], true)
  N = _weights(m)
  sectors = blkdiag(_sector(C, 0, hi), zeros(m)) + _sector(C*[A, -B], 0, hi)
  growth + [zeros(n + m), (C*[A - I, -B])'*N; *, zeros(m)] + sectors < 0
  return P, N
end

# Requires x' = (A + B*Delta(t)*C)*x to be quadratically stable for every Delta of
# norm up to radius, and returns P. By the S-procedure, with a scalar s > 0:
#
#   P > 0,  [A'*P + P*A + s*radius^2*C'*C, P*B; *, -s*I] < 0.
def norm_bounded_stable(A, B, C, radius = 1)
  _direct(A, B, C, 0)
  P, growth = _storage(A, B, false)
  var s
  growth + s*blkdiag(radius*abs(radius)*C'*C, -eye(cols(B))) < 0
  return P
end

# Like norm_bounded_stable, in discrete time:
#
#   P > 0,  [A, B]'*P*[A, B] + blkdiag(s*radius^2*C'*C - P, -s*I) < 0.
def norm_bounded_stable_discrete(A, B, C, radius = 1)
  _direct(A, B, C, 0)
  P, growth = _storage(A, B, true)
  var s
  growth + s*blkdiag(radius*abs(radius)*C'*C, -eye(cols(B))) < 0
  return P
end

# Requires the D-scaling bound on the structured singular value of the square, real
# or complex M to be below gamma. The uncertainty has full complex blocks of the
# given sizes. Returns P = D'*D, which is a multiple of I on each block. The bound
# is found by "minimize gamma by bisection".
#
#   P > 0,  M'*P*M < gamma^2*P.
def mu_bound(M, gamma, blocks = ones(1, rows(M)))
  P = _scaling(_order(M), blocks)
  M'*P*M < gamma*abs(gamma)*P
  return P
end

# Requires the bound of mu_bound to hold for the system's frequency response at all
# frequencies, with one constant scaling W. Returns P and W. With H = [C, D]:
#
#   P > 0,  [A'*P + P*A, P*B; *, -gamma^2*W] + H'*W*H < 0.
def scaled_hinf_bound(A, B, C, D, gamma, blocks = ones(1, cols(B)))
  _loop(A, B, C)
  P, growth = _storage(A, B, false)
  W = _scaling(cols(B), blocks)
  growth < _supply(C, _direct(A, B, C, D), -W, 0, gamma*abs(gamma)*W)
  return P, W
end

# Like scaled_hinf_bound, in discrete time:
#
#   P > 0,  [A, B]'*P*[A, B] - blkdiag(P, gamma^2*W) + H'*W*H < 0.
def scaled_hinf_bound_discrete(A, B, C, D, gamma, blocks = ones(1, cols(B)))
  _loop(A, B, C)
  P, growth = _storage(A, B, true)
  W = _scaling(cols(B), blocks)
  growth < _supply(C, _direct(A, B, C, D), -W, 0, gamma*abs(gamma)*W)
  return P, W
end

# State feedback

# Returns a gain K that makes A + B*K stable, and Q and L:
#
#   Q > 0,  He(A*Q + B*L) < 0.
def stabilize(A, B, Q = [], L = [])
  K, Q, L = poles_halfplane(A, B, 0, Q, L)
  return K, Q, L
end

# Like stabilize, in discrete time:
#
#   [Q, A*Q + B*L; *, Q] > 0.
def stabilize_discrete(A, B, Q = [], L = [])
  K, Q, L = poles_disc(A, B, 0, 1, Q, L)
  return K, Q, L
end

# Returns a gain K that gives every pole a real part below -alpha, and Q and L:
#
#   Q > 0,  He(A*Q + B*L) + 2*alpha*Q < 0.
def poles_halfplane(A, B, alpha, Q = [], L = [])
  Q, L = _design(A, B, Q, L)
  for i in 1:_vertices({A, B})
    He((_at(A, i) + alpha*I)*Q + _at(B, i)*L) < 0
  end
  return L/Q, Q, L
end

# Returns a gain K that puts every pole in the disc with the given real center and
# radius, and Q and L. It serves discrete time too.
#
#   [radius*Q, A*Q + B*L - center*Q; *, radius*Q] > 0.
def poles_disc(A, B, center, radius, Q = [], L = [])
  Q, L = _design(A, B, Q, L)
  for i in 1:_vertices({A, B})
    [radius*Q, (_at(A, i) - center*I)*Q + _at(B, i)*L; *, radius*Q] > 0
  end
  return L/Q, Q, L
end

# Returns a gain K that puts every pole within theta radians of the negative real
# axis, for a damping ratio above cos(theta), and Q and L. With M = A*Q + B*L:
#
#   Q > 0,  [sin(theta)*He(M), cos(theta)*(M - M'); *, sin(theta)*He(M)] < 0.
def poles_sector(A, B, theta, Q = [], L = [])
  if theta <= 0 or theta > pi/2
    error("the angle of a sector must lie between 0 and pi/2 radians, but it is ", theta)
  end
  Q, L = _design(A, B, Q, L)
  for i in 1:_vertices({A, B})
    M = _at(A, i)*Q + _at(B, i)*L
    [sin(theta)*He(M), cos(theta)*(M - M'); *, sin(theta)*He(M)] < 0
  end
  return L/Q, Q, L
end

# Returns a gain K, and Q and L, for which the integral of x'*Wx*x + u'*Wu*u, summed
# over the unit initial states, is below cost. Minimising cost gives the
# linear-quadratic regulator, and the trace of its Riccati solution.
#
#   He(A*Q + B*L) + I < 0,  [Z, L; *, Q] > 0,  trace(Wx*Q) + trace(Wu*Z) < cost.
def lqr(A, B, Wx, Wu, cost, Q = [], L = [])
  Q, L = _design(A, B, Q, L)
  _covers(A, B, eye(rows(Q)), Q, L, false)
  _quadratic_cost(Wx, Wu, Q, L) < cost
  return L/Q, Q, L
end

# Like lqr, in discrete time, where the first inequality is
#
#   [Q - I, A*Q + B*L; *, Q] > 0.
def lqr_discrete(A, B, Wx, Wu, cost, Q = [], L = [])
  Q, L = _design(A, B, Q, L)
  _covers(A, B, eye(rows(Q)), Q, L, true)
  _quadratic_cost(Wx, Wu, Q, L) < cost
  return L/Q, Q, L
end

# For x' = A*x + B*u + Bw*w and z = C*x + D*u, returns a gain K that keeps the
# squared H2 norm from w to z below nu, and Q and L:
#
#   He(A*Q + B*L) + Bw*Bw' < 0,  [Z, C*Q + D*L; *, Q] > 0,  trace(Z) < nu.
def h2_feedback(A, B, Bw, C, D, nu, Q = [], L = [])
  Q, L = _design(A, B, Q, L)
  _covers(A, B, Bw, Q, L, false)
  _variance(C, D, Q, L) < nu
  return L/Q, Q, L
end

# Like h2_feedback, in discrete time, where the first inequality is
#
#   [Q - Bw*Bw', A*Q + B*L; *, Q] > 0.
def h2_feedback_discrete(A, B, Bw, C, D, nu, Q = [], L = [])
  Q, L = _design(A, B, Q, L)
  _covers(A, B, Bw, Q, L, true)
  _variance(C, D, Q, L) < nu
  return L/Q, Q, L
end

# For x' = A*x + B*u + Bw*w and z = C*x + D*u + Dw*w, returns a gain K that keeps the
# H-infinity norm from w to z below gamma, and Q and L. The gain may grow without
# bound as gamma nears its minimum; a pole region prevents that.
#
#   Q > 0,  [He(A*Q + B*L), Bw, (C*Q + D*L)'; *, -gamma*I, Dw'; *, *, -gamma*I] < 0.
def hinf_feedback(A, B, Bw, C, D, Dw, gamma, Q = [], L = [])
  Q, L = _design(A, B, Q, L)
  _feedback_gain(A, B, Bw, C, D, Dw, gamma, Q, L, false)
  return L/Q, Q, L
end

# Like hinf_feedback, in discrete time:
#
#   [Q, A*Q + B*L, Bw, 0; *, Q, 0, (C*Q + D*L)'; *, *, gamma*I, Dw'; *, *, *, gamma*I] > 0.
def hinf_feedback_discrete(A, B, Bw, C, D, Dw, gamma, Q = [], L = [])
  Q, L = _design(A, B, Q, L)
  _feedback_gain(A, B, Bw, C, D, Dw, gamma, Q, L, true)
  return L/Q, Q, L
end

# Observers and output feedback

# Returns the gain H of the observer e' = A*e + B*u + H*(y - C*e), whose error decays
# faster than exp(-alpha*t), and its Lyapunov matrix P. With H = P\Y:
#
#   P > 0,  He(P*A - Y*C) + 2*alpha*P < 0.
def observer(A, C, alpha = 0)
  _measured(A, C)
  K, P = poles_halfplane(A', C', alpha)
  return -K', P
end

# Like observer, in discrete time, with an error that decays faster than rho^k:
#
#   [rho*P, (P*A - Y*C)'; *, rho*P] > 0.
def observer_discrete(A, C, rho = 1)
  _measured(A, C)
  K, P = poles_disc(A', C', 0, rho)
  return -K', P
end

# For x' = A*x + Bw*w and y = C*x + Dw*w with white noise w, returns the gain H of an
# observer whose error has a total variance below nu, and P. Minimising nu gives
# the Kalman filter. With H = P\Y:
#
#   He(P*A - Y*C) + I < 0,  [Z, (P*Bw - Y*Dw)'; *, P] > 0,  trace(Z) < nu.
def h2_observer(A, C, Bw, Dw, nu)
  _measured(A, C)
  K, P = h2_feedback(A', C', eye(rows(A)), Bw', Dw', nu)
  return -K', P
end

# Like h2_observer, in discrete time, for the one-step predictor. The first inequality is
#
#   [P - I, (P*A - Y*C)'; *, P] > 0.
def h2_observer_discrete(A, C, Bw, Dw, nu)
  _measured(A, C)
  K, P = h2_feedback_discrete(A', C', eye(rows(A)), Bw', Dw', nu)
  return -K', P
end

# For the plant x' = A*x + B1*w + B2*u, z = C1*x + D11*w + D12*u, y = C2*x + D21*w,
# returns Ak, Bk, Ck, Dk of a controller k' = Ak*k + Bk*y, u = Ck*k + Dk*y of the same
# order that keeps the H-infinity norm from w to z below gamma. The controller is
# ill-conditioned at the least gamma: find that first, then fix gamma a little above.
#
# The change of variables of Scherer, Gahinet and Chilali makes the closed loop's
# bounded real lemma linear in X, Y, E, F, G, H:
#
#   [X, I; I, Y] > 0,  [He(Ac), Bc, Cc'; *, -gamma*I, Dc'; *, *, -gamma*I] < 0,
#   Ac = [A*X + B2*G, A + B2*H*C2; E, Y*A + F*C2],  Bc = [B1 + B2*H*D21; Y*B1 + F*D21],
#   Cc = [C1*X + D12*G, C1 + D12*H*C2],  Dc = D11 + D12*H*D21.
def hinf_controller(A, B1, B2, C1, C2, D11, D12, D21, gamma)
  Ak, Bk, Ck, Dk = _controller(A, B1, B2, C1, C2, D11, D12, D21, gamma, false)
  return Ak, Bk, Ck, Dk
end

# Like hinf_controller, in discrete time. With Pc = [X, I; I, Y]:
#
#   [Pc, Ac, Bc, 0; *, Pc, 0, Cc'; *, *, gamma*I, Dc'; *, *, *, gamma*I] > 0.
def hinf_controller_discrete(A, B1, B2, C1, C2, D11, D12, D21, gamma)
  Ak, Bk, Ck, Dk = _controller(A, B1, B2, C1, C2, D11, D12, D21, gamma, true)
  return Ak, Bk, Ck, Dk
end

# Lists of vertices

def _list(X)
  if islist(X)
    return X
  end
  return {X}
end

# Vertex i of X; a single matrix serves all vertices.
def _at(X, i)
  if islist(X)
    return X{i}
  end
  return X
end

# The common length of the lists among the matrices.
def _vertices(matrices)
  count = 0
  for X in matrices
    if islist(X)
      if count > 0 and length(X) != count
        error("the lists of vertices differ in length: ", count, " and ", length(X))
      end
      count = length(X)
    end
  end
  return max(count, 1)
end

# Shapes

# The order of a real state matrix, or of those in a list.
def _states(A)
  _real(A)
  return _order(A)
end

# The variables are real, so for a complex plant "infeasible" would prove nothing.
def _real(X)
  for V in _list(X)
    if isconstant(V) and not isreal(V)
      error("the plant must be real: write each complex matrix X as [real(X), -imag(X); imag(X), real(X)]")
    end
  end
end

def _order(A)
  if isempty(A)
    error("there is no state matrix: the argument is empty")
  end
  n = rows(_at(A, 1))
  for V in _list(A)
    if rows(V) != cols(V)
      error("the state matrix must be square, but it is ", rows(V), "×", cols(V))
    elseif rows(V) != n
      error("the vertices differ in size: ", n, "×", n, " and ", rows(V), "×", cols(V))
    end
  end
  return n
end

def _driven(A, B)
  n = _states(A)
  _real(B)
  for V in _list(B)
    if rows(V) != n
      error("the input matrix needs a row for each of the ", n, " states, but it is ", rows(V), "×", cols(V))
    end
  end
end

def _measured(A, C)
  n = _states(A)
  _real(C)
  if cols(C) != n
    error("the output matrix needs a column for each of the ", n, " states, but it is ", rows(C), "×", cols(C))
  end
end

def _loop(A, B, C)
  _direct(A, B, C, 0)
  if rows(C) != cols(B)
    error("the loop needs as many outputs as inputs, but has ", rows(C), " and ", cols(B))
  end
end

# X, with a scalar 0 or a multiple of I spread to m×n.
def _sized(X, m, n)
  X = X + zeros(m, n)
  if rows(X) != m or cols(X) != n
    error("a direct term or weight should be ", m, "×", n, ", but it is ", rows(X), "×", cols(X))
  end
  return X
end

# Checks a system and returns its direct term.
def _direct(A, B, C, D)
  _driven(A, B)
  _measured(A, C)
  _real(D)
  return _sized(D, rows(C), cols(B))
end

# Quadratic forms in the state and the input

# P > 0, and the growth of x'*P*x.
def _storage(A, B, discrete)
  _driven(A, B)
  var P: symmetric(rows(A))
  P > 0
  if discrete
    return P, [A'*P*A - P, A'*P*B; *, B'*P*B]
  end
  return P, [He(P*A), P*B; *, zeros(cols(B))]
end

def _supply(C, D, Q, S, R)
  p, m = size(D)
  H = [C, D; zeros(m, cols(C)), eye(m)]
  return H'*[_sized(Q, p, p), _sized(S, p, m); *, _sized(R, m, m)]*H
end

# A nonnegative diagonal multiplier.
def _weights(m)
  var t: vector(m)
  t >= 0
  return diag(t)
end

# 2*(phi - lo*y)'*T*(hi*y - phi) for y = C*x, which is nonnegative in the sector.
def _sector(C, lo, hi)
  T = _weights(rows(C))
  return He([-lo*C, eye(rows(C))]'*T*[hi*C, -eye(rows(C))])
end

# A positive matrix that commutes with full blocks of the given sizes.
def _scaling(n, blocks)
  if sum(blocks) != n
    error("the sizes of the blocks add up to ", sum(blocks), ", not to ", n)
  end
  var d: vector(length(blocks))
  d > 0
  W = zeros(0)
  for i in 1:length(blocks)
    W = blkdiag(W, d(i)*eye(blocks(i)))
  end
  return W
end

# The part of a Lyapunov-Krasovskii inequality that depends on the delay.
def _jensen(F, h)
  n = rows(F)
  if h == inf
    return zeros(2*n)
  end
  var R: symmetric(n)
  R > 0
  J = [eye(n), -eye(n)]
  return h*abs(h)*F'*R*F - J'*R*J
end

# Parts of a design

# The variables of a state feedback: new ones, unless they are given.
def _design(A, B, shared_Q, shared_L)
  _driven(A, B)
  if not isempty(shared_Q)
    if isempty(shared_L)
      error("a shared Q needs its L too")
    end
    shared_Q > 0
    return shared_Q, shared_L
  end
  var Q: symmetric(_states(A))
  var L: matrix(cols(_at(B, 1)), rows(Q))
  Q > 0
  return Q, L
end

# Makes Q a bound on the closed loop's controllability Gramian.
def _covers(A, B, Bw, Q, L, discrete)
  _driven(A, Bw)
  for i in 1:_vertices({A, B, Bw})
    M = _at(A, i)*Q + _at(B, i)*L
    W = _at(Bw, i)*_at(Bw, i)'
    if discrete
      [Q - W, M; *, Q] > 0
    else
      He(M) + W < 0
    end
  end
end

def _quadratic_cost(Wx, Wu, Q, L)
  var Z: symmetric(rows(L))
  [Z, L; *, Q] > 0
  return dot(_sized(Wx, rows(Q), rows(Q)), Q) + dot(_sized(Wu, rows(Z), rows(Z)), Z)
end

# C*Q + D*L at vertex i.
def _output(C, D, Q, L, i)
  _measured(Q, _at(C, i))
  return _at(C, i)*Q + _sized(_at(D, i), rows(_at(C, i)), rows(L))*L
end

def _variance(C, D, Q, L)
  var Z: symmetric(rows(_at(C, 1)))
  for i in 1:_vertices({C, D})
    [Z, _output(C, D, Q, L, i); *, Q] > 0
  end
  return trace(Z)
end

# The bounded real lemma, after the congruence that leaves the Lyapunov matrix as P.
def _closed_loop_gain(P, A, B, C, D, gamma, discrete)
  if discrete
    [P, A, B, 0; *, P, 0, C'; *, *, gamma*I, D'; *, *, *, gamma*I] > 0
  else
    [He(A), B, C'; *, -gamma*I, D'; *, *, -gamma*I] < 0
  end
end

def _feedback_gain(A, B, Bw, C, D, Dw, gamma, Q, L, discrete)
  _driven(A, Bw)
  for i in 1:_vertices({A, B, Bw, C, D, Dw})
    N = _output(C, D, Q, L, i)
    direct = _sized(_at(Dw, i), rows(N), cols(_at(Bw, i)))
    _closed_loop_gain(Q, _at(A, i)*Q + _at(B, i)*L, _at(Bw, i), N, direct, gamma, discrete)
  end
end

def _controller(A, B1, B2, C1, C2, D11, D12, D21, gamma, discrete)
  D11 = _direct(A, B1, C1, D11)
  D12 = _direct(A, B2, C1, D12)
  D21 = _direct(A, B1, C2, D21)
  n = rows(A)
  var X, Y: symmetric(n)
  var E: matrix(n, n)
  var F: matrix(n, rows(C2))
  var G: matrix(cols(B2), n)
  var H: matrix(cols(B2), rows(C2))
  Pc = [X, I; I, Y]
  Ac = [A*X + B2*G, A + B2*H*C2; E, Y*A + F*C2]
  Bc = [B1 + B2*H*D21; Y*B1 + F*D21]
  Cc = [C1*X + D12*G, C1 + D12*H*C2]
  Pc > 0
  _closed_loop_gain(Pc, Ac, Bc, Cc, D11 + D12*H*D21, gamma, discrete)

  # Any M*N' = I - X*Y gives a realisation; this one shares the conditioning evenly.
  U, S, V = svd(eye(n) - X*Y)
  M = U*sqrt(S)
  N = V*sqrt(S)
  Bk = N\(F - Y*B2*H)
  Ck = (G - H*C2*X)/M'
  Ak = N\(E - F*C2*X - Y*B2*(G - H*C2*X) - Y*A*X)/M'
  return Ak, Bk, Ck, H
end
