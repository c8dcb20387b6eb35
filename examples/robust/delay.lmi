# The longest delay h for which a Lyapunov-Krasovskii functional proves that
# x'(t) = A*x(t) + Ad*x(t - h) is stable. The bound is safe but not tight.
import control

A = [-2 0; 0 -0.9]
Ad = [-1 0; -1 -1]

var h

maximize h by bisection in 0.1:10
delay_stable(A, Ad, h)

# expect objective 4.472136 1e-4
