% Writes octave-*.mat with Octave.
A = [1.5 -2 0; 4 0 6];
mask = sparse(A > 0);
zero = sparse(2, 2);
c = {A, {'γ'}, []};
s = struct('k', int32(-3));
save('-v7', 'octave-v7.mat', 'A', 'mask', 'zero', 'c', 's');
