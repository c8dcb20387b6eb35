# Test plants, and answers found without LMIs.

A = [-0.5 1 0; -2 -0.4 0.5; 0 0.3 -1]
Ad = expm(A/2)
U = [0 1 0; 0 0 1; 2 -1 1]
B = [0; 0.5; 1]
Bw = [1 0; 0 1; 1 -1]
C = [1 0.5 0]
Cz = [1 0 0; 0 0 0]
Dz = [0; 1]

# The response at the angle t of the unit circle, or at its image on the imaginary axis.
def response(A, B, C, D, t, discrete)
  s = 1i*tan(t/2)
  if discrete
    s = exp(1i*t)
  end
  return C*((s*eye(rows(A)) - A)\B) + D
end

# The largest gain, or with sign = -1 the largest of minus the real part, on ever finer grids.
def peak(A, B, C, D, discrete, sign = 0)
  at = pi/2
  best = -1e300
  for step in pi/200*[1 1e-2 1e-4]
    for t in min(max(at + step*(-100:100), 0), pi - 1e-9)
      G = response(A, B, C, D, t, discrete)
      value = norm(G)
      if sign != 0
        value = sign*real(G)
      end
      if value > best
        best = value
        at = t
      end
    end
  end
  return best
end

# The stabilising solution of A'P + PA - PBB'P + W = 0, from the Hamiltonian's stable subspace.
def riccati(A, B, W, G = B*B')
  V, D = eig([A, -G; -W, -A'])
  n = rows(A)
  return real(V(n+1:end, 1:n)/V(1:n, 1:n))
end

def riccati_discrete(A, B, W)
  P = W
  for k in 1:500
    P = A'*P*A - A'*P*B*((I + B'*P*B)\(B'*P*A)) + W
  end
  return P
end

def abscissa(A)
  return max(real(eig(A)))
end

def radius(A)
  return max(abs(eig(A)))
end

def cycle(n)
  return toeplitz([0, 1, zeros(1, n - 3), 1])
end
