"""The peers of the quality benchmark, each tuned with the truth.

A task reads data.npy, truth.npy and instrument.npy (a PSF, or angles in radians)
from the current folder, and prints the least relative error of two methods.
"""

import sys
from contextlib import suppress
from functools import partial
from itertools import cycle
from typing import Any, Callable, Iterable, Iterator
from unittest import mock

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, optimize, signal
from skimage import restoration, transform

Array = NDArray[Any]
Rate = Callable[[Array], float]


def error(truth: Array, picture: Array) -> float:
    """Rate the middle of a picture, wherever the truth is a number."""
    top, left = (np.array(picture.shape) - truth.shape) // 2
    middle = picture[top:top + truth.shape[0], left:left + truth.shape[1]]
    return float(np.sqrt(np.nansum((middle - truth) ** 2) / np.nansum(truth ** 2)))


def bottom(errors: Iterable[float]) -> float:
    """Follow errors until they fall by less than a thousandth, and return the least."""
    least = float("inf")
    for value in errors:
        if not value < 0.999 * least:
            return min(least, value)
        least = value
    return least


def wiener(padded: Array, psf: Array, rate: Rate) -> float:
    """Search the balance, for a penalty on the values, the gradient and the Laplacian."""
    rows = np.sin(np.pi * np.fft.fftfreq(padded.shape[0], 1.0))[:, None]
    cols = np.sin(np.pi * np.fft.rfftfreq(padded.shape[1], 1.0))
    gradient = 2 * np.hypot(rows, cols)

    def attempt(exponent: float, order: int) -> float:
        penalty = (gradient ** order).astype(complex)
        return rate(restoration.wiener(padded, psf, 10 ** exponent, penalty, clip=False))

    return min(float(optimize.minimize_scalar(
        attempt, bounds=(-6, 2), args=(order,), method="bounded", options={"xatol": 0.05},
    ).fun) for order in range(3))


class Passed(Exception):
    """The error has ceased to fall."""


def richardson_lucy(padded: Array, psf: Array, rate: Rate) -> float:
    """Return the least error of all iterates. Each is seen as it goes to be blurred."""
    errors: list[float] = []
    is_iterate = cycle((True, False))

    def watch(picture: Array, kernel: Array, mode: str) -> Any:
        if next(is_iterate):
            errors.append(rate(picture))
            earlier = len(errors) * 4 // 5 - 5
            if earlier > 0 and min(errors[earlier:]) > 0.998 * min(errors[:earlier]):
                raise Passed
        return signal.fftconvolve(picture, kernel, mode)

    counts = np.maximum(padded, 1e-6 * padded.max()).astype(np.float32)
    with mock.patch("skimage.restoration.deconvolution.convolve", watch), suppress(Passed):
        restoration.richardson_lucy(counts, psf, 1000, clip=False)
    return min(errors)


def deblur(data: Array, psf: Array, rate: Rate, boundary: str) -> tuple[float, float]:
    """Tune Wiener and Richardson-Lucy. The latter gets the padding that suits the former."""
    if boundary == "periodic":
        least, padded = wiener(data, psf, rate), data
    else:
        # A ramp to the mean closes the seam that a periodic method would see.
        pads = [np.pad(data, 24, "symmetric"), np.pad(data, 24, "edge")]
        pads = [np.pad(p, 16, "linear_ramp", end_values=data.mean()) for p in pads]
        scores = [wiener(p, psf, rate) for p in pads]
        least, padded = min(scores), pads[int(np.argmin(scores))]
    return least, richardson_lucy(padded, psf, rate)


def resampled(data: Array, angles: Array, size: int, center: float, spacing: float) -> Array:
    """Return a sinogram as scikit-image takes it: unit rays, and the axis on a pixel."""
    rays = size + 2 * max(int(np.ceil((data.shape[1] * spacing - size) / 2)), 0)
    offset = (1 - size % 2) / 2 * (np.cos(angles) - np.sin(angles))
    at = center + (np.arange(rays) - rays // 2 + offset[:, None]) / spacing
    return np.array([ndimage.map_coordinates(row, [t], mode="nearest")
                     for row, t in zip(data, at)]).T


def scan(sinogram: Array, degrees: Array, rate: Rate) -> tuple[float, float]:
    """Tune the filter of back-projection, and the relaxation and sweeps of SART."""
    def sweeps(relaxation: float) -> Iterator[float]:
        picture = None
        for _ in range(100):
            picture = transform.iradon_sart(
                sinogram, degrees, picture, clip=(0, np.inf), relaxation=relaxation)
            yield rate(picture)

    return (min(rate(transform.iradon(sinogram, degrees, filter_name=name))
                for name in ("ramp", "shepp-logan", "cosine", "hamming", "hann")),
            min(bottom(sweeps(relaxation)) for relaxation in (0.15, 0.4, 1.0)))


def main(task: str, *args: str) -> None:
    """Run one task."""
    data, truth, instrument = (np.load(f"{name}.npy") for name in ("data", "truth", "instrument"))
    rate = partial(error, truth)
    if task == "deblur":
        print(*deblur(data, instrument, rate, args[0]))
    else:
        angles = instrument.ravel()
        sinogram = resampled(data, angles, len(truth), float(args[0]), float(args[1]))
        print(*scan(sinogram, np.degrees(angles), rate))


if __name__ == "__main__":
    main(*sys.argv[1:])
