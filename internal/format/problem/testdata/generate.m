% Writes the MAT-files of this folder with Octave. All state one problem, in different ways.
F = [1 2];  L = [3 0; 0 4];  Q = [5 0; 0 6; 7 0];
S1 = [1 2; 2 3];  S2 = [0 4; 4 0];  T = [8 9];
b = [1; -2];

K = struct('f', 1, 'l', 2, 'q', 3, 'r', [], 's', [2 1]);
At = sparse([F; L; Q; S1(:) S2(:); T]);
c = [1; 0; 2; 3; 0; 0; 4; 5; 5; 6; 7];
save('-v7', 'sedumi-at.mat', 'At', 'b', 'c', 'K');

% Dense and transposed, with sparse rows b and c, one triangle of each matrix, and zero sizes.
K = struct('s', int8([2; 0; 1]), 'r', 0, 'q', 3, 'l', 2, 'f', 1, 'xcomplex', []);
A = [F; L; Q; 1 0; 4 0; 0 8; 3 0; T]';
c = sparse([1 0 2 3 0 0 4 0 10 6 7]);
b = sparse(b');
save('-v6', 'sedumi-a.mat', 'A', 'b', 'c', 'K');

b = [1; -2];
svec = @(S) [S(1,1); sqrt(2) * S(1,2); S(2,2)];
blk = {'u', 1; 'l', 2; 'q', 3; 's', [2 1]};
C = {1; [0; 2]; sparse([3 0 0]); sparse(blkdiag([4 5; 5 6], 7))};
At = {F; sparse(L); Q'; sparse([svec(S1) svec(S2); T])};
save('-v7', 'sdpt3-svec.mat', 'blk', 'At', 'C', 'b');

A = {F(1), F(2); L(:,1), L(:,2); Q(:,1), Q(:,2); blkdiag(S1, T(1)), blkdiag(S2, T(2))};
save('-v7', 'sdpt3-matrices.mat', 'blk', 'A', 'C', 'b');
