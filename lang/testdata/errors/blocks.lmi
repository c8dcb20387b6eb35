end  # expect error closes nothing
else  # expect error belongs to no if
for i 1:3  # expect error for i in 1:N
  x >= 2i j  # expect error operator is missing
end
if a
else
elseif b  # expect error after the else
end
def f(a, a)  # expect error two arguments named a
  return a
end
def f(a = 1, b)  # expect error defaults last
end
def f  # expect error def f(a, b = 1)
end
def f(a + 1)  # expect error def f(a, b = 1)
end
for i in 1:2
  def g()  # expect error top level
  end
end
def h()  # expect error has no end
  for i in 1:2
  end
def k()
end
if a  # expect error elseif does not
else if b
end
