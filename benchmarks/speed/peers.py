"""The peers of the speed benchmark.

Each task reads .npy files from the current folder, writes its answer to
peer.npy, and prints its time in seconds.
"""

import sys
import time
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Product = Callable[[Array], Array]


def quickest(work: Callable[[], object], seconds: float = 1.0) -> float:
    """Return the least time of at least three calls."""
    times: list[float] = []
    while len(times) < 3 or sum(times) < seconds:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def sdc(apply: Product, adjoint: Product, b: Array, iterations: int) -> Array:
    """Run SDC with h = 3 and m = 2: two products per iteration, sums by BLAS."""
    x, r = np.zeros_like(b), -b
    alpha = last_cauchy = last_gg = 0.0
    for k in range(iterations):
        g = adjoint(r)
        q = apply(g)
        gg = float(np.vdot(g, g).real)
        cauchy = gg / float(np.vdot(q, q).real)
        if k % 5 < 3:
            alpha, last_cauchy, last_gg = cauchy, cauchy, gg
        elif k % 5 == 3:
            u, v = 1 / last_cauchy, 1 / cauchy
            root = ((u - v) ** 2 + 4 * u * u * gg / last_gg) ** 0.5
            alpha = 2 / (root + u + v)
        g *= alpha
        q *= alpha
        x -= g
        r -= q
    return x


def transfer(psf: Array, shape: tuple[int, ...]) -> Array:
    """Return the half spectrum of a PSF, centred on the origin."""
    from scipy import fft

    padded = np.zeros(shape)
    padded[:psf.shape[0], :psf.shape[1]] = psf
    shift = (-(psf.shape[0] // 2), -(psf.shape[1] // 2))
    return np.asarray(fft.rfft2(np.roll(padded, shift, (0, 1))))


def deblur(boundary: str, iterations: str, workers: str) -> float:
    """Time one iteration of the rfft2 loop, with the least fast padding."""
    from scipy import fft

    b, psf = np.load("b.npy"), np.load("psf.npy")
    shape = b.shape
    if boundary == "zero":
        shape = tuple(fft.next_fast_len(n + m // 2, real=True)
                      for n, m in zip(b.shape, psf.shape))

    def product(h: Array) -> Product:
        def multiply(x: Array) -> Array:
            spectrum = fft.rfft2(x, shape)
            spectrum *= h
            y = fft.irfft2(spectrum, shape, overwrite_x=True)
            return np.ascontiguousarray(y[:b.shape[0], :b.shape[1]])
        return multiply

    h = transfer(psf, shape)
    with fft.set_workers(int(workers)):
        start = time.perf_counter()
        x = sdc(product(h), product(h.conj()), b, int(iterations))
        seconds = time.perf_counter() - start
    np.save("peer.npy", x)
    return seconds / int(iterations)


def diagonal(iterations: str) -> float:
    """Time one iteration of the periodic problem on its Fourier coefficients."""
    from scipy import fft

    b = np.load("b.npy")
    h = transfer(np.load("psf.npy"), b.shape)
    conjugate = h.conj()
    weight = np.full(h.shape[1], 2 ** 0.5)  # for the half that is not stored
    weight[[0, -1]] = 1
    start = time.perf_counter()
    x = sdc(lambda v: h * v, lambda v: conjugate * v,
            fft.rfft2(b) * weight, int(iterations))
    seconds = time.perf_counter() - start
    np.save("peer.npy", fft.irfft2(x / weight, b.shape))
    return seconds / int(iterations)


def fftw(threads: str) -> float:
    """Time a real transform and its unscaled inverse, with measured plans."""
    import pyfftw

    b = np.load("b.npy")
    x, y = pyfftw.empty_aligned(b.shape), pyfftw.empty_aligned(b.shape)
    spectrum = pyfftw.empty_aligned((b.shape[0], b.shape[1] // 2 + 1), complex)
    options = {"axes": (0, 1), "flags": ("FFTW_MEASURE",), "threads": int(threads)}
    forward = pyfftw.FFTW(x, spectrum, **options)
    inverse = pyfftw.FFTW(spectrum, y, direction="FFTW_BACKWARD", **options)
    x[:] = b
    forward.execute()
    np.save("peer.npy", spectrum.real + spectrum.imag)

    def both() -> None:
        forward.execute()
        inverse.execute()
    return quickest(both)


def radon(angles: str) -> float:
    """Time a projection and an unfiltered back-projection, in float32."""
    from skimage import transform

    x = np.load("b.npy").astype(np.float32)
    theta = np.linspace(0, 180, int(angles), endpoint=False)
    np.save("peer.npy", transform.radon(x, theta).T)
    return quickest(
        lambda: transform.iradon(transform.radon(x, theta), theta, filter_name=None))


def lucy(iterations: str) -> float:
    """Time one iteration of Richardson-Lucy on a volume."""
    from skimage.restoration import richardson_lucy

    b, psf = np.load("b.npy"), np.load("psf.npy")
    start = time.perf_counter()
    richardson_lucy(b, psf, num_iter=int(iterations), clip=False)
    return (time.perf_counter() - start) / int(iterations)


TASKS: dict[str, Callable[..., float]] = {
    "deblur": deblur, "diagonal": diagonal, "fftw": fftw, "radon": radon,
    "lucy": lucy,
}

if __name__ == "__main__":
    print(TASKS[sys.argv[1]](*sys.argv[2:]))
