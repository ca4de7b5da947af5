"""What the tests of the reader share: reading text, and following its advice as a user would."""

import io
import re
import shlex

import gpurel as gr
from gpurel._cli.parser import parser
from gpurel._reader.options import NAMES

_OPTION = r"--[a-z-]+[ =](?:'(?:[^']|'\"'\"')*'|\S+)"


def read(content, **options):
    if isinstance(content, str):
        content = content.encode()
    return gr.read_lifetimes(
        io.BytesIO(content) if isinstance(content, bytes) else content, **options
    )


def suggestions(message):
    """Each run of options in a message, without the full stop that may end its sentence."""
    runs = re.findall(rf"{_OPTION}(?: {_OPTION})*", str(message))
    return [run if run.endswith(" .") else run.removesuffix(".") for run in runs]


def pasted(content, line):
    """Read with options as the shell and the command's parser take them."""
    given = vars(parser().parse_args(["test", "-", *shlex.split(line)]))
    return read(content, **{name: given[name] for name in NAMES})


def readings(content, line=""):
    """Every reading that following the advice leads to, by its options. None may lead nowhere."""
    try:
        return {line.strip(): pasted(content, line)}
    except gr.InputError as error:
        found = {}
        for advice in suggestions(error):
            assert advice not in line, f"the advice repeats: {error}"
            further = readings(content, f"{line} {advice}")
            assert further, f"{advice} leads nowhere: {error}"
            found |= further
        return found


def figures(data):
    return data.n, data.failures, round(data.total_time, 4)


def table(text):
    """Rows written on one line, between slashes with blanks around them."""
    return text.replace(" / ", "\n") + "\n"
