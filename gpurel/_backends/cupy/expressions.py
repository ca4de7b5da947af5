"""The elementwise operations as CUDA expressions, for every kind of kernel."""

EXPRESSIONS = {
    "add": "{} + {}", "subtract": "{} - {}", "multiply": "{} * {}", "divide": "{} / {}",
    "less": "real({} < {})", "less_equal": "real({} <= {})", "equal": "real({} == {})",
    "where": "{} != 0 ? {} : {}", "absolute": "fabs({})", "power": "pow({}, {})",
    "minimum": "minimum({}, {})", "maximum": "maximum({}, {})", "slice": "{}",
    "sqrt": "sqrt({})", "floor": "floor({})", "log1p": "log1p({})",
    "log": "log_of({})", "exp": "exp_of({})", "expm1": "expm1_of({})",
}  # fmt: skip
