"""The stream as docs/backends.md defines it, in plain integers and sharing no code with gpurel."""

import mpmath

LOW = 2**32 - 1


def philox(counter, key):
    c, k = list(counter), list(key)
    for _ in range(10):
        high0, low0 = divmod(0xD2511F53 * c[0], 2**32)
        high1, low1 = divmod(0xCD9E8D57 * c[2], 2**32)
        c = [high1 ^ c[1] ^ k[0], low1, high0 ^ c[3] ^ k[1], low0]
        k = [(k[0] + 0x9E3779B9) & LOW, (k[1] + 0xBB67AE85) & LOW]
    return c


def words(seed, replicate, word, count):
    counters = ([block, word, replicate & LOW, replicate >> 32] for block in range(count // 4 + 1))
    return [w for counter in counters for w in philox(counter, [seed & LOW, seed >> 32])][:count]


def draws(seed, replicate, word, size, bound=None):
    if bound is not None and bound <= 4096:
        return [w * bound >> 32 for w in words(seed, replicate, word, size)]
    halves = words(seed, replicate, word, 2 * size)
    long_words = [high << 32 | low for high, low in zip(halves[::2], halves[1::2], strict=True)]
    if bound is not None:
        return [w * bound >> 64 for w in long_words]
    with mpmath.workdps(40):
        return [float(-mpmath.log(mpmath.mpf(2 * (w >> 12) + 1) / 2**53)) for w in long_words]
