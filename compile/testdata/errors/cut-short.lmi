# expect error the model has no variable, constraint or output
A = [1 2; 3 4]
