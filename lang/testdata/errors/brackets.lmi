t >= (1 + 2]  # expect error expected ) here
t >= [f(x] + 1  # expect error expected ) here
t >= 1 + 2)  # expect error closes nothing
t >= (1 + 2  # expect error never closed
t >= 2t  # expect error 2*t
A = [1 2  # expect error add the missing ]
     3 4
B = {A, A  # expect error add the missing }
var P: symmetric(2  # expect error never closed
[P, A  # expect error never closed
 *, P <= 0
P >= I I  # expect error operator is missing
x = ()  # expect error value is missing before )
x = (1, 2)  # expect error only one value
x = f(1,)  # expect error value is missing after ,
x = [1,,2]  # expect error value is missing after ,
x = [,1]  # expect error value is missing before ,
x = c [1; 2]  # expect error semicolon
x = [[1 2][3]]  # expect error operator is missing
x = [A ' B]  # expect error without a space
x = [A, (*); B, C]  # expect error lone *
x = [1 2; 3 2x]  # expect error 2*x
x = As{1, 2}  # expect error one index
x = y(2:)  # expect error 2:end
x = (end)  # expect error outside an index
x = 1:2:3:4  # expect error 4 parts
x = [1,5 2,5]  # expect warning takes a point
x = [1,2,3; 1, 2, 3]
x = [[1, 2], [3, 4]]  # expect warning semicolon
x = [[1; 2], [3; 4]]
x = a + ... + z  # expect warning is a comment
  b
