"""Times OpenBLAS. Reads lines "routine n seconds calls", and answers each with the best time of a call.

Operands are in Fortran order and are overwritten in place, so that SciPy copies nothing. The cost of
the call from Python, measured at n = 1, is taken off. OpenBLAS has the other storage order, so it
gets the faster of the two triangles.
"""
import ctypes
import sys
import time

import numpy as np
from scipy.linalg import blas, lapack

THIN = 4
SETTLE = 0.15  # seconds that OpenBLAS's threads go on spinning after a call


def operands(n, lower):
    rng = np.random.default_rng(1)
    a = rng.random((n, n))
    a = np.asfortranarray((a + a.T) / 2 + n * np.eye(n))
    return a, lapack.dpotrf(a, lower=lower)[0], np.asfortranarray(rng.random((n, THIN)))


def routine(name, n, lower):
    """Returns the output operand, what it holds before a call, and the call."""
    a, l, tall = operands(n, lower)
    c, out = a.copy(order="F"), tall.copy(order="F")
    x, y, first = tall[:, 0], out[:, 0], c[:, 0]
    work = 64 * n
    calls = {
        "gemm": lambda: blas.dgemm(1, a, l, 0, c, overwrite_c=1),
        "gemm-nt": lambda: blas.dgemm(1, a, l, 0, c, trans_a=1, overwrite_c=1),
        "gemm-tn": lambda: blas.dgemm(1, a, l, 0, c, trans_b=1, overwrite_c=1),
        "cholesky": lambda: lapack.dpotrf(c, lower=lower, clean=0, overwrite_a=1),
        "syrk": lambda: blas.dsyrk(1, a, 0, c, lower=lower, overwrite_c=1),
        "trsm": lambda: blas.dtrsm(1, l, c, lower=lower, overwrite_b=1),
        "trsm-right": lambda: blas.dtrsm(1, l, c, side=1, lower=lower, trans_a=1, overwrite_b=1),
        "trmm": lambda: blas.dtrmm(1, l, c, lower=lower, trans_a=1, overwrite_b=1),
        "inverse": lambda: lapack.dpotri(c, lower=lower, overwrite_c=1),
        "rank-4": lambda: blas.dgemm(1, tall, tall, 1, c, trans_b=1, overwrite_c=1),
        "4-columns": lambda: blas.dgemm(1, c, tall, 0, out, overwrite_c=1),
        "gemv": lambda: blas.dgemv(1, c, x, 0, y, trans=1, overwrite_y=1),
        "gemv-t": lambda: blas.dgemv(1, c, x, 0, y, overwrite_y=1),
        "symv": lambda: blas.dsymv(1, c, x, 0, y, lower=lower, overwrite_y=1),
        "trsv": lambda: [blas.dtrsv(l, first, lower=lower, trans=t, overwrite_x=1) for t in (0, 1)],
        "least-eigenvalue": lambda: lapack.dsyevx(
            c, compute_v=0, range="I", il=1, iu=1, lower=lower, lwork=work, overwrite_a=1),
        "eigenvalues": lambda: lapack.dsyev(c, compute_v=0, lower=lower, lwork=work, overwrite_a=1),
        "eigenvectors": lambda: lapack.dsyevd(c, lower=lower, overwrite_a=1),
    }
    return c, l if name == "inverse" else a, calls[name]


def best_time(name, n, lower, seconds, min_calls):
    c, before, call = routine(name, n, lower)
    times, end = [], time.perf_counter() + seconds
    while len(times) < min_calls or time.perf_counter() < end:
        c[:] = before
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def version():
    """Asks the library that SciPy's BLAS module is linked to; fails if that is not OpenBLAS."""
    config = ctypes.CDLL(blas._fblas.__file__).openblas_get_config
    config.restype = ctypes.c_char_p
    return config().decode()


print(version())
for line in sys.stdin:
    name, n, seconds, min_calls = line.split()
    triangles = [1] if name.startswith(("gem", "rank", "4-")) else [0, 1]
    best = min(best_time(name, int(n), lower, float(seconds) / len(triangles), int(min_calls)) for lower in triangles)
    overhead = best_time(name, 1, 1, 0, 200)
    time.sleep(SETTLE)
    print(max(best - overhead, 1e-9))
