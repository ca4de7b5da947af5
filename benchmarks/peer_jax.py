"""The workloads under JAX's jit, in cache-sized blocks, with sorted samples built from spacings."""

import functools

import jax
import jax.numpy as jnp
import numpy as np
from peer_scipy import bca

from gpurel._cli.benchmark.in_scipy import entropy_weights, exact_points, scores
from gpurel._cli.benchmark.workloads import BETAS, SHAPES, data

jax.config.update("jax_enable_x64", True)


def exponentials(key, shape):
    return jnp.cumsum(jax.random.exponential(key, shape) / np.arange(shape[1], 0, -1), axis=1)


def gammas(key, shape):
    """Two exponentials and half a squared normal: JAX's own gamma sampler is far slower."""
    first, second = jax.random.split(key)
    return jnp.sort(
        -jnp.log(jax.random.uniform(first, (2, *shape)).prod(0))
        + jax.random.normal(second, shape) ** 2 / 2
    )


def resamples(key, shape):
    return jnp.asarray(np.sort(data(shape[1])))[
        jnp.sort(jax.random.randint(key, shape, 0, shape[1], jnp.int32))
    ]


def fgcre(x, n):
    return x @ scores(n) / x.sum(1)


def anderson_darling(x, n):
    y, weights = x / x.mean(1, keepdims=True), (2 * np.arange(n) + 1) / n
    return y @ weights[::-1] - jnp.log(-jnp.expm1(-y)) @ weights - n


def own(x, n):
    total = jnp.cumsum(np.arange(n, 0, -1) * jnp.diff(x, prepend=0), axis=1)
    gap = abs(total / total[:, -1:] - np.arange(1, n + 1) / n).max(1)
    return gap + jnp.exp(-x / x.mean(1, keepdims=True)).mean(1)


def wcrkl(x, n):
    mean = x.mean(1)
    return (x**2 @ -entropy_weights(n) + 2 / 3 * (x**3).mean(1) / mean + 2 * mean**2) / (x**2).mean(
        1
    ) - 1


def cre(x, n):
    return x @ entropy_weights(n)


def rejections(z, n):
    x = jnp.exp(jnp.log(z)[:, None, :] / np.array(SHAPES)[:, None])
    values = x @ np.transpose([scores(n, beta) for beta in BETAS]) / x.sum(2, keepdims=True)
    return (values > exact_points(n)).transpose(0, 2, 1)


@functools.cache
def compiled(draw, statistic, n):
    return jax.jit(lambda key, k: statistic(draw(jax.random.fold_in(key, k), (2**17 // n, n)), n))


def simulate(draw, statistic, n, count):
    block, key = compiled(draw, statistic, n), jax.random.key(1)
    return np.concatenate([block(key, k) for k in range(-(-count // (2**17 // n)))])[:count]


def _power(n, count):
    return np.array(
        [
            np.mean(
                simulate(gammas, wcrkl, n, count)
                > np.quantile(simulate(exponentials, wcrkl, n, count), 0.95)
            )
        ]
    )


WORKLOADS = {
    "W1": functools.partial(simulate, exponentials, fgcre),
    "W2": functools.partial(simulate, exponentials, anderson_darling),
    "W3": functools.partial(simulate, exponentials, own),
    "W4": _power,
    "W5": lambda n, count: bca(simulate(resamples, cre, n, count), data(n)),
    "W6": lambda n, count: simulate(exponentials, rejections, n, count).mean(0).ravel(),
}


def use_threads(count):
    """XLA has no such setting; the benchmark confines the whole process to its cores."""
