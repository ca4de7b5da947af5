"""A strict stand-in for CuPy with two devices. It is for tests alone, and is no backend.

Its arrays refuse to mix with host arrays or with those of another device, ``empty`` is poisoned,
and every name and keyword that is used is noted in `USED`, to be checked against the real package.
It shows nothing about a device's rounding or speed.
"""

import operator
import threading
import types

import array_api_compat.numpy as host
import numpy as np

from emulated_cupy import kernels

USED = set()  # (dotted name, number of positional arguments, keywords)
_STATE = threading.local()


class OutOfMemoryError(MemoryError):
    pass


class CompileException(Exception):
    pass


def current():
    return getattr(_STATE, "device", 0)


class Device:
    def __init__(self, id=None):
        self.id, self._previous = current() if id is None else id, []

    def __enter__(self):
        self._previous.append(current())
        _STATE.device = self.id
        return self

    def __exit__(self, *error):
        _STATE.device = self._previous.pop()

    def __eq__(self, other):
        return isinstance(other, Device) and self.id == other.id


class ndarray:
    __module__ = "cupy"
    __array_ufunc__ = None

    def __init__(self, data):
        self._data, self.device = np.asarray(data), Device()

    def __getattr__(self, name):
        if name not in ("shape", "dtype", "ndim", "size", "flags"):
            raise AttributeError(name)
        USED.add((f"cupy.ndarray.{name}", None, ()))
        return getattr(self._data, name)

    def __array__(self, *args, **options):
        raise TypeError("Implicit conversion to a NumPy array is not allowed")

    def __bool__(self):
        raise TypeError("this would wait for the device")

    def __getitem__(self, key):
        return ndarray(_unwrap(self)[key])

    def reshape(self, *shape):
        return ndarray(_unwrap(self).reshape(*shape))

    def view(self, dtype):
        return ndarray(_unwrap(self).view(dtype))

    def get(self):
        return self._data.copy()

    @property
    def T(self):
        return ndarray(self._data.T)


def _unwrap(value):
    if isinstance(value, np.ndarray):
        raise TypeError("Unsupported type <class 'numpy.ndarray'>")
    if isinstance(value, list | tuple):
        return type(value)(map(_unwrap, value))
    if isinstance(value, ndarray):
        assert value.device.id == current(), "the array is on another device"
        return value._data
    return value


def _on_device(function):
    def call(*args, **options):
        with np.errstate(all="ignore"):
            return ndarray(function(*_unwrap(args), **options))

    return call


for _name in "add sub mul truediv and xor or rshift lshift lt le gt ge eq ne".split():  # noqa: SIM905
    _function = getattr(operator, f"__{_name}__")
    setattr(ndarray, f"__{_name}__", _on_device(_function))
    setattr(ndarray, f"__r{_name}__", _on_device(lambda a, b, f=_function: f(b, a)))
ndarray.__neg__ = _on_device(operator.neg)


class _Noting(types.ModuleType):
    """A module that notes how it is used."""

    def __init__(self, name, members):
        super().__init__(name)
        self.members = members

    def __getattr__(self, name):
        if name.startswith("__") and name != "__array_namespace_info__":
            raise AttributeError(name)
        try:
            member, dotted = self.members(name), f"{self.__name__}.{name}"
        except KeyError:
            raise AttributeError(name) from None
        if isinstance(member, dict):
            return _Noting(dotted, member.__getitem__)
        USED.add((dotted, None, ()))
        if isinstance(member, type) or not callable(member):
            return member

        def call(*args, **options):
            USED.add((dotted, len(args), tuple(options)))
            return member(*args, **options)

        return call


def _upload(data, dtype=None, **place):
    return ndarray(np.array(data.get() if isinstance(data, ndarray) else data, dtype))


def _array_api(name):
    member = _upload if name == "asarray" else getattr(host, name)
    wrapped = (
        callable(member)
        and not isinstance(member, type)
        and name not in ("asarray", "__array_namespace_info__")
    )
    return _on_device(member) if wrapped else member


def install():
    """Return a fresh stand-in. Tests change its `settings` to make it fail."""
    settings = types.SimpleNamespace(
        devices=2,
        largest_array=2**30,
        compile_error=None,
        driver_error=None,
        properties={"multiProcessorCount": 2, "major": 8, "minor": 9},
        busy=set(),  # devices that another process holds
        lost=set(),  # devices that cannot describe themselves
        hook=lambda what, source="": (
            None
        ),  # called at "compile", "launch" and "copy", and may raise
        launches=[],  # (kernel, device)
        grids=[],  # (blocks, threads)
        edit=str,  # changes the source
        sanitizer="address",  # or "thread", or None for speed
    )

    def empty(shape, dtype):
        if np.prod(shape) * np.dtype(dtype).itemsize > settings.largest_array:
            raise OutOfMemoryError
        poison = -7e30 if np.dtype(dtype).kind == "f" else np.iinfo(dtype).max // 3
        return ndarray(np.full(shape, poison, dtype))

    def device_count():
        if settings.driver_error:
            raise settings.driver_error
        return settings.devices

    def properties(number):
        if number in settings.lost:
            raise RuntimeError("cudaErrorUnknown: unknown error")
        return {"name": b"emulated", **settings.properties}

    def set_device(number):
        if number in settings.busy:
            raise RuntimeError("cudaErrorDevicesUnavailable: device(s) is/are busy or unavailable")
        _STATE.device = number

    def to_host(array):
        settings.hook("copy")
        return array.get()

    def raw_module(*, code, options):
        def get_function(name):
            USED.add(("cupy.RawModule.get_function", 1, ()))
            if settings.compile_error:
                raise settings.compile_error
            settings.hook("compile", code)
            home = current()

            def launch(grid, block, args):
                assert current() == home and grid[0] >= 1 and 1 <= block[0] <= 1024
                assert all(isinstance(x, np.generic) or x.flags.c_contiguous for x in args)
                settings.hook("launch", code)
                settings.launches.append((name, home))
                settings.grids.append((*grid, *block))
                program = kernels.compiled(settings.edit(code), settings.sanitizer)
                kernels.launch(program, name, *grid, *block, _unwrap(args))

            return launch

        return types.SimpleNamespace(get_function=get_function)

    pool = _Noting(
        "cupy.cuda.MemoryPool",
        {"free_bytes": lambda: 0, "free_all_blocks": lambda: None}.__getitem__,
    )
    runtime = {
        "getDeviceCount": device_count, "getDevice": current, "memGetInfo": lambda: (2**28, 2**28),
        "getDeviceProperties": properties,
        "setDevice": set_device, "driverGetVersion": lambda: 13000,
        "runtimeGetVersion": lambda: 13000,
    }  # fmt: skip
    members = {
        "ndarray": ndarray, "empty": empty, "zeros": _on_device(np.zeros),
        "asarray": _upload, "asnumpy": to_host,
        "ascontiguousarray": _on_device(np.ascontiguousarray), "RawModule": raw_module,
        "get_default_memory_pool": lambda: pool,
        "cuda": {
            "Device": Device, "runtime": runtime, "memory": {"OutOfMemoryError": OutOfMemoryError},
            "compiler": {"CompileException": CompileException},
        },
    }  # fmt: skip
    _STATE.device = 0
    cupy = _Noting("cupy", members.__getitem__)
    cupy.__version__ = "0 (emulated)"
    cupy.settings, cupy.namespace = settings, _Noting("array_api_compat.cupy", _array_api)
    return cupy
