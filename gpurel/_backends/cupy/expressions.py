"""The elementwise operations as CUDA expressions, for every kind of kernel."""

EXPRESSIONS = {
    "add": "{} + {}", "subtract": "{} - {}", "multiply": "{} * {}", "divide": "{} / {}",
    "less": "real({} < {})", "less_equal": "real({} <= {})", "equal": "real({} == {})",
    "where": "{} != 0 ? {} : {}", "absolute": "fabs({})", "power": "pow({}, {})",
    "minimum": "minimum({}, {})", "maximum": "maximum({}, {})", "slice": "{}",
} | {name: name + "({})" for name in ("sqrt", "floor", "exp", "expm1", "log", "log1p")}  # fmt: skip
