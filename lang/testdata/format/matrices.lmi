A = [1 -2 3;   % first
-10 2.5 - 0;  % second

  % the last row
 7 8 9;];
B = [1 -20 ; ...
300 4]
C = [
1 2
-3 40
]
[A'*P+P*A P*B C'
* -g*I D'
* * -g*I]<=0
[w L;* Q]>=0
[1-b 0;0 γ]>=0
row = [1 2 ...
3 4; 5 6 7 8]
nested = [[1 2
3 4], eye(2)]
As = {A  -A
B;C,}
empty = [ ]
