S = [1 2; 2 4]
var x: vector(2)
a = inv(S)  # expect error S is singular
b = S\[1; 2]  # expect error S is singular
S\x >= 0  # expect error S is singular
c = chol([1 2; 2 1])  # expect error not positive definite
d = chol([1 2; 0 1])  # expect error not symmetric
e = sqrtm([0 1; 0 0])  # expect error no square root
f = lyap([0 1; -1 0], I)  # expect error no unique solution
g = logdet(-S)  # expect error not positive definite
h = 1/0  # expect error divides by zero
k = [1 2]./[1 0]  # expect error divides by zero at (1,2)
m = inf - inf  # expect error is NaN
n = eig([1 inf; 0 1])  # expect error is Inf at (1,2)
x <= [1; inf]  # expect error is Inf at (2,1)
log(0)*x >= 0  # expect error log(0) is Inf
1e200*(1e200*x) >= 0  # expect error too large for floating point
x >= 1i  # expect error 1i is complex
1i*x >= 0  # expect error can be complex
r = 1:0:3  # expect error cannot be 0
s = max([])  # expect error at least one entry
if S > 0  # expect error lambda_min
  hidden = 1
end
x >= hidden
if x(1)  # expect error depends on the variables
end
