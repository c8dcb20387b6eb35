# The minimum of p(x) = x^4 - 3x^2 + x. A polynomial in one variable is nonnegative exactly
# if it is z'Gz with G >= 0 and z = [1; x; x^2], so match the coefficients of p - t.
var G: symmetric(3)
var t

maximize t
subject to
  G >= 0
  G11 == -t
  2*G12 == 1
  2*G13 + G22 == -3
  2*G23 == 0
  G33 == 1

# expect objective -3.513905
