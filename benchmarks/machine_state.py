"""Enough of the meaning of NVIDIA's integer instructions to follow the counters of loops.

A state maps registers and predicates to their values. What it lacks is unknown, and so is the
result of any instruction that reads an unknown or that has no meaning here.
"""

import operator
import re

State = dict[str, int]

_WORD = 2**32
_ARGUMENT = 0x100000  # stands for every word of the kernel's arguments, so that pointers can count
_FIXED = {"RZ": 0, "URZ": 0, "SRZ": 0, "PT": 1, "UPT": 1}
_REGISTER, _PREDICATE = re.compile(r"(U?R)(\d+)"), re.compile(r"!?U?P[\dT]")
_COMPARISONS = {
    name: getattr(operator, name.lower()) for name in ["LT", "LE", "EQ", "NE", "GE", "GT"]
}
_LOGIC = {"AND": operator.and_, "OR": operator.or_, "XOR": operator.xor}


def _registers(first: str, count: int) -> list[str]:
    match = _REGISTER.fullmatch(first)
    return [f"{match[1]}{int(match[2]) + k}" for k in range(count)] if match else []


def _read(state: State, operand: str, words: int = 1) -> int:
    """Raises KeyError for an unknown."""
    if operand[0] == "!":
        return 1 - _read(state, operand[1:])
    if operand[0] in "-~":
        return (-_read(state, operand[1:], words) - (operand[0] == "~")) % _WORD**words
    if operand.startswith("0x"):
        return int(operand, 16)
    if operand.startswith("c[0x0][0x"):
        return sum(_ARGUMENT * _WORD**k for k in range(words))
    if operand in _FIXED:
        return _FIXED[operand]
    return sum(
        state[name] * _WORD**k for k, name in enumerate(_registers(operand, words) or [operand])
    )


def _signed(value: int, flags: list[str], words: int = 1) -> int:
    unsigned = "U32" in flags or "U64" in flags or 2 * value < _WORD**words
    return value if unsigned else value - _WORD**words


def _by_table(table: int, a: int, b: int, c: int) -> int:
    """The bitwise function of three words that has this truth table."""
    result = 0
    for row in range(8):
        if table >> row & 1:
            result |= (a if row & 4 else ~a) & (b if row & 2 else ~b) & (c if row & 1 else ~c)
    return result % _WORD


def _result(state: State, name: str, flags: list[str], sources: list[str]) -> int:
    """The value of an instruction's first result. Raises KeyError if that is unknown."""
    words = 2 if {"64", "S64", "U64"} & set(flags) and name != "SHF" else 1
    if name == "HFMA2" and sources == ["-RZ", "RZ", "0", "0"]:
        return 0
    values = [_read(state, source, words) for source in sources]
    match name, values:
        case _ if {"X", "EX", "WIDE"} & set(flags):
            pass
        case "MOV" | "CS2R" | "R2UR" | "LDC" | "LDCU", [a]:
            return a
        case "IADD" | "IADD3" | "VIADD", _:
            return sum(values)
        case "IMAD", [a, b, c] if "HI" not in flags:
            return a * b + c
        case "LEA", [a, b, shift] if not flags:
            return (a << shift) + b
        case "LEA", [low, b, high, shift] if flags == ["HI"]:
            return ((high * _WORD + low) << shift >> 32) + b
        case "SHF", [low, shift, high]:
            both = _signed(high, flags) * _WORD + low
            return (both << shift if "L" in flags else both >> shift) >> 32 * ("HI" in flags)
        case "SEL", [a, b, first]:
            return a if first else b
        case "IMNMX" | "VIMNMX", [a, b, least]:
            return (min if least else max)(_signed(a, flags), _signed(b, flags))
        case "LOP3", [a, b, c, table, _]:
            return _by_table(table, a, b, c)
        case "PLOP3", [a, b, c, table, _]:
            return _by_table(table, a, b, c) & 1
        case "ISETP", [a, b, other]:
            holds = _COMPARISONS[flags[0]](_signed(a, flags, words), _signed(b, flags, words))
            return _LOGIC[flags[-1]](int(holds), other)
    raise KeyError(name)


def _results(name: str, flags: list[str], operands: list[str]) -> int:
    """How many of the operands are written."""
    if name.startswith(("ST", "BS", "CALL", "NOP")):
        return 0
    if name.endswith("SETP") or name == "PLOP3":
        return 2
    count = 2 if name == "LOP3" and _PREDICATE.fullmatch(operands[0]) else 1
    while count < len(operands) - 1 and _PREDICATE.fullmatch(operands[count]):
        count += 1  # carries
    return count


def _width(name: str, flags: list[str]) -> int:
    """How many registers a result fills."""
    if "128" in flags:
        return 4
    doubles = name in ("DADD", "DMUL", "DFMA") or (name != "F2I" and flags[:1] == ["F64"])
    long = name == "F2I" and flags[:1] in (["S64"], ["U64"])
    pair = name == "CS2R" and "32" not in flags
    return 2 if doubles or long or pair or {"64", "WIDE"} & set(flags) else 1


def truth(state: State, predicates: list[str]) -> bool | None:
    """Whether all the predicates hold, or None if that is unknown."""
    known = [p for p in predicates if p.lstrip("!") in state or p.lstrip("!") in _FIXED]
    if not all(_read(state, predicate) for predicate in known):
        return False
    return True if known == predicates else None


def execute(state: State, guard: str, instruction: str, operands: list[str]) -> None:
    runs = truth(state, [guard])
    name, *flags = instruction.removeprefix("U").split(".")  # U marks a warp's shared registers
    count, width = _results(name, flags, operands), _width(name, flags)
    if runs is False or not count:
        return
    try:
        value = _result(state, name, flags, operands[count:]) if runs else None
    except KeyError:
        value = None
    for target in operands[:count]:
        for register in _registers(target, width) or [target]:
            state.pop(register, None)
    if value is None:
        return
    if _PREDICATE.fullmatch(operands[0]):
        state[operands[0]] = int(value != 0)
    for target in operands[:count]:
        for k, register in enumerate(_registers(target, width)):
            state[register] = value // _WORD**k % _WORD


def join(one: State, other: State) -> State:
    """What is known after two arms of a branch meet."""
    return dict(one.items() & other.items())
