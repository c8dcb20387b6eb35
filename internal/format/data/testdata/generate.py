"""Writes the files of this folder with NumPy and SciPy, except octave-*.mat (see generate.m)."""
import struct

import numpy as np
import scipy.io
import scipy.sparse

A = np.array([[1.5, -2, 0], [4, 0, 6]])
Z = A + 1j * A[::-1]
pages = np.arange(12.0).reshape(2, 2, 3)

plain = {"A": A, "Z": Z, "S": scipy.sparse.csc_matrix(A), "SZ": scipy.sparse.csc_matrix(Z),
         "i16": np.int16([[-300, 7]]), "f32": np.float32([[0.5]]), "name": "plant"}
scipy.io.savemat("v4.mat", plain, format="4")
scipy.io.savemat("v5.mat", plain)
scipy.io.savemat("v7.mat", {
    "mask": A > 0, "u64": np.uint64([[2**63]]), "pages": pages, "rows": np.array(["ab", "c "]), "greek": "γ₁",
    "plant": {"A": A, "inner": {"k": 2}}, "As": np.array([A, "x"], dtype=object),
    "plants": np.array([(1.0,), (2.0,)], dtype=[("k", object)]),
    "bad": np.array([[1, np.nan]]), "none": np.zeros((0, 3)),
}, do_compression=True)


def element(tag, body):
    return struct.pack(">II", tag, len(body)) + body + bytes(-len(body) % 8)


def array(flags, dims, name, *parts):
    head = element(6, struct.pack(">II", flags, 0)) + element(5, struct.pack(">2i", *dims)) + element(1, name)
    return element(14, head + b"".join(parts))


# SciPy writes only the machine's byte order and no objects, so these are assembled, then loaded.
with open("v5-big-endian.mat", "wb") as f:
    f.write(b"MATLAB 5.0 MAT-file".ljust(124) + b"\x01\x00MI")
    f.write(array(6, A.shape, b"A", element(9, A.astype(">f8").tobytes("F"))))
    f.write(array(6, (1, 2), b"i16", struct.pack(">HHhh", 4, 3, -300, 7)))
with open("v4-big-endian.mat", "wb") as f:
    f.write(struct.pack(">5i", 1000, 2, 3, 0, 2) + b"A\0" + A.astype(">f8").tobytes("F"))
    f.write(struct.pack(">5i", 1030, 1, 2, 0, 4) + b"i16\0" + struct.pack(">2h", -300, 7))
for name in "v4-big-endian.mat", "v5-big-endian.mat":
    loaded = scipy.io.loadmat(name)
    assert (loaded["A"] == A).all() and (loaded["i16"] == plain["i16"]).all()
with open("object.mat", "wb") as f:
    f.write(b"MATLAB 5.0 MAT-file".ljust(124) + b"\x01\x00MI")
    names = element(1, b"sys") + element(1, b"MCOS") + element(1, b"ss")
    f.write(element(14, element(6, struct.pack(">II", 17, 0)) + names + array(13, (1, 1), b"", element(6, bytes(4)))))
    f.write(array(9, (1, 1), b"", element(2, b"\0")))
assert scipy.io.loadmat("object.mat")["None"][0][2] == b"ss"

np.save("fortran.npy", np.asfortranarray(A.astype(">f4")))
np.savez("plain.npz", A=A, Z=Z, x=np.arange(3), k=np.float64(2), name="plänt")
np.savez_compressed(
    "compressed.npz", mask=A > 0, half=np.float16([0.1, -6e-8]), i8=np.int8([-1]), Z=Z.astype(">c8"),
    pages=pages, fortran=np.asfortranarray(pages), bad=np.array([[1], [np.inf]]), none=np.zeros((0, 3)),
    objects=np.array([{}]), records=np.zeros(1, dtype=[("a", "f8")]), dates=np.array(["2020"], "M8[D]"))
