"""A caller's CuPy arrays are worked on where they are, whichever GPU is the current one."""

import numpy as np
import pytest

import gpurel as gr

X = np.random.default_rng(1).integers(1, 100, (2, 3, 6))


def on_second_gpu(cupy, x):
    with cupy.cuda.Device(1):
        return cupy.asarray(x)


def check(cupy, result, expected):
    assert result.device.id == 1 and cupy.cuda.Device().id == 0
    np.testing.assert_allclose(result.get(), expected, rtol=1e-13, strict=True)


@pytest.mark.parametrize("function", [gr.batched.sort, gr.stats.gini])
def test_integers_views_and_empty_batches_stay_on_the_second_gpu(fake_cupy, function):
    x = on_second_gpu(fake_cupy, X)
    with fake_cupy.cuda.Device(1):
        views = [x, x[:, ::2, ::-1], x[:0]]
    for view in views:
        check(fake_cupy, function(view), function(view.get()))


def test_a_second_sample_is_brought_to_the_first(fake_cupy):
    shift = gr.statistic(lambda x, y: x.mean() - y.max(), name="shift_on_device")
    x, y = on_second_gpu(fake_cupy, X), X[0, :, :4]
    for other in (y, y.tolist(), fake_cupy.asarray(y), on_second_gpu(fake_cupy, y)):
        check(fake_cupy, shift(x, other), X.mean(axis=-1) - y.max(axis=-1))
    with pytest.raises(gr.InputError, match="masked"):
        shift(x, np.ma.masked_equal(y, y.max()))


def test_rows_that_leave_a_recording_come_back_to_their_gpu(fake_cupy):
    def checked_mean(x):
        if x.max() > 1e6:
            return float(f"{x.min():.0f}")  # which cannot be recorded
        return x.mean()

    function, x = gr.statistic(checked_mean), X[0].astype(float)
    check(fake_cupy, function(on_second_gpu(fake_cupy, x)), x.mean(axis=1))
    x[1, 0] = 1e7
    check(fake_cupy, function(on_second_gpu(fake_cupy, x)), [x[0].mean(), x[1].min(), x[2].mean()])


def test_complex_numbers_are_refused(fake_cupy):
    with pytest.raises(gr.InputError, match="real numbers"):
        gr.batched.sort(fake_cupy.asarray(X * 1j))
