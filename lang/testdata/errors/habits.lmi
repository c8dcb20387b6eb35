# MATLAB
clear all  # expect error delete this line
clc  # expect error delete this line
load plant.mat  # expect error load("file.mat")
n = load('100%.csv')  # expect error write "100%.csv"
n = ['fro']  # expect error write "fro"
function y = f(x)  # expect error def f(a, b)
  return x
end
while x > 0  # expect error for i in 1:N
end
for i = 1:2
endfor  # expect error closed by end
if ~done  # expect error with not
end
if a & b  # expect error joined by and
end

# YALMIP and CVX
P = sdpvar(n, n 'full')  # expect error var P: symmetric(n)
sdpvar x y  # expect error var t
F = [P >= 0, Q >= 0]  # expect error line of its own
cvx_begin sdp  # expect error CVX
  variable X(n, n) symmetric  # expect error var P: symmetric(n)
  dual variable Z  # expect error dual(decay)
cvx_end  # expect error CVX

# Python
A.T @ P <= 0  # expect error A*P
P >> 0  # expect error P >= 0
P << 0  # expect error P <= 0
x = y**2  # expect error x^2
cost += x  # expect error x = x + y
f(A, rate = 1)  # expect error by position
for i in 1:3:  # expect error no colon
end
def f(x):  # expect error no colon
end
if a = 1  # expect error write ==
elif b  # expect error elseif
else:  # expect error no colon
end
x = 1 // one  # expect error comment starts with #

# Papers
A*X + X*B = C  # expect error write ==
unit: trace(X) = 1  # expect error write ==
x =< 1  # expect error write <=
2x >= 1  # expect error 2*x
2(x + 1) >= 1  # expect error product is written with *
A'P + P*A <= 0  # expect error product is written with *
A P <= 0  # expect error A*P
A^* * P <= 0  # expect error A'
B = A⁻¹  # expect error inv(A)
||x|| <= 1  # expect error norm(x)
|x| <= 1  # expect error abs(x)
A ⊗ B <= 0  # expect error kron
P \succeq 0  # expect error LaTeX
P ∈ S  # expect error var P: symmetric(n)
min trace(P)  # expect error write minimize
Minimize t  # expect error did you mean minimize?
minimze t  # expect error did you mean minimize?
ouptut K  # expect error did you mean output?
x = �  # expect error lost
