import contextlib
import random
import shlex

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading import read

import gpurel as gr
from gpurel import _names
from gpurel._catalogue import registry
from gpurel._reader.sources import load as sources
from gpurel._sampling import censoring, families

TIMES, EVENTS = [12.5, 40, 7.25, 1300], [True, False, True, False]
PLAIN = "time,event\n12.5,1\n40,0\n7.25,1\n1300,0\n"
SAME = [
    PLAIN,
    PLAIN.upper().replace("\n", "\r\n"),
    PLAIN.replace("\n", "\r"),
    PLAIN.replace(",", "\t"),
    PLAIN.replace(",", "   "),
    PLAIN.replace(",", " | "),
    PLAIN.replace(",", ", "),
    PLAIN.replace("\n", ",,\n,,,\n"),
    PLAIN.replace(",", ";").replace(".", ","),
    PLAIN.replace(",", " ").replace(".", ","),
    "sep=;\n" + PLAIN.replace(",", ";"),
    "Pump trial 7, autumn 2024\n\nUnits,4\n\n" + PLAIN,
    "# exported 2024\n" + PLAIN + "# end\n",
    '"Hours";"State"\n"12,5";"F"\n"40";"S"\n"7,25";"F"\n"1.300";"S"',
    'Life (h),Result\n12.5,Failed\n40,survived\n7.25,FAILED\n"1,300",Survived',
    "id,age,days,failed\n1,50,12.5,true\n2,61,40,FALSE\n3,,7.25,True\n4,33,1300,false",
    "t,censored\n12.5,no\n40,yes\n7.25,no\n1300,yes",
    "12.5\n40+\n7.25\n1300+",
    "12.5, 40+, 7.25, 1300+",
    "12,5\n40+\n7,25\n1 300+".replace(" ", "\xa0"),
    "12.5 F\n40 C\n7.25 F\n1300 C",
    "Temp (C),time,event\n150,12.5,1\n150,40,0\n170,7.25,1\n170,1300,0",
    "serial,fitted,hours,state\nA1,2020-01-03,12.5,F\nA2,2020-02-01,40,S\nA3,2021-01-03,7.25,F\nA4,2022-01-03,1300,S",
    "name,time\npump 1,12.5\npump 2,40+\npump 3,7.25\npump 4,1300+",
    "time,status\n(h),\n12.5,1\n40,0\n7.25,1\n1300,0",
    '"time" "status"\n"1" 12.5 1\n"2" 40 0\n"3" 7.25 1\n"4" 1300 0',
    "\tMiles\tMode\t\tEvent\n\t12.5\tSeal\t\tFailure\n\t40\tCensored\tCensored\n"
    "\t7.25\tWear\t\tFailure\n\t1300\tCensored\tCensored",
    "A file of 4 units.\n  SKIP 5\n\nHours to failure   Status of unit\n--------------\n 12.5  F\n "
    "40  S\n 7.25  F\n 1300  S\n",
    'time,note,event\n12.5,"two\nlines",1\n40,,0\n7.25,"a, b",1\n1300,x,0',
    "time,qty,state\n12.5,1.000,F\n9,0,F\n40,1,S\n7.25,1,F\n1300,1,S",
]


def check(data):
    assert (data.time.tolist(), data.event.tolist()) == (TIMES, EVENTS)


@pytest.mark.parametrize("text", SAME)
def test_ordinary_layouts(text):
    check(read(text))


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"]
)
def test_encodings(encoding):
    check(read(PLAIN.replace("time", "time (\xb5s)").encode(encoding)))


def test_workbooks_and_frames(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Trial"],
        [],
        [None, "Hours", "Failed"],
        *([None, *pair] for pair in zip(TIMES, EVENTS, strict=True)),
    ):
        book.active.append(row)
    book.save(path := tmp_path / "trial.xlsx")
    check(gr.read_lifetimes(path))
    book.create_sheet("Other").append([1, 2])
    book.save(path)
    with pytest.raises(gr.InputError, match="--sheet Sheet or --sheet Other"):
        gr.read_lifetimes(path)
    check(gr.read_lifetimes(path, sheet=1))
    check(gr.read_lifetimes(pd.DataFrame({"life": TIMES, "event": EVENTS, "x": [1, None, 5, 9]})))


def test_blank_rows_among_the_data_are_mentioned():
    assert read("```\ntime\n4\n\n9\n```").source.startswith("rows 3 to 5, less 1 without data")


def test_counts_and_groups():
    data = read("lot,hours,quantity,category\na,5,2,F\nb,9,3,C\na,7,1,C", by="LOT")
    assert {
        name: (part.n, part.failures, part.total_time) for name, part in data.by_group().items()
    } == {"a": (3, 2, 17), "b": (3, 0, 27)}
    assert read("1 2 3\n4 5\n", time="all").time.tolist() == [1, 2, 3, 4, 5]
    assert read("rownames,x\n1,30\n2,5\n3,8").total_time == 43


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("time,status\n12.5,2\n40,1\n7.25,2\n1300,1", "--event status --failure 2"),
        (PLAIN.replace("event", "cens"), "--event cens --failure 1"),
        (PLAIN.replace("event", "not failed"), "--event 'not failed' --failure 1"),
        (PLAIN.replace("event", "z"), "--event z --failure 1"),
        (PLAIN.partition("\n")[2], "--event 2 --failure 1"),
        ("zeit;art\n12.5;defekt\n40;heil\n7.25;defekt\n1300;heil", "--event art --failure defekt"),
        ("hours,cycles,event\n12.5,3,1\n40,9,0\n7.25,4,1\n1300,8,0", "--time hours"),
        ("time,event,n\n12.5,1,3\n40,0,9\n7.25,1,4\n1300,0,8", "--count none"),
    ],
)
def test_an_ambiguous_file_names_the_options_that_read_it(text, options):
    with pytest.raises(gr.InputError, match=options):
        read(text)
    words = shlex.split(options)
    check(
        read(text, **{key[2:]: value for key, value in zip(words[::2], words[1::2], strict=True)})
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time\n1,200\n950\n", "--decimal"),
        ("time;x\n1.200;a\n2.500;a", "--decimal"),
        ("12,5\n13,75\n9,25", "--decimal"),
        ("left,right\n1,4\n3,7\n5,9", "interval or left"),
        ("time,status\n1,F\n3,Interval", "interval or left"),
        ("time\n4\n<5\n9", "Row 3.*left"),
        ("time\n4\n5-10\n9", "Row 3.*interval"),
        ("time\nabc\n4\n9", "Row 2 has 'abc'"),
        ("N/A\n4\n9", "Row 1"),
        ("time,event\n4,1\n\n,0\n8,1", "Row 4 has no time"),
        ("time,event\n4,1\n5,\n8,0", "Row 3 has no status"),
        ("time\n4\n-5\n9", "Row 3.*negative"),
        ("time\n4\nnan\n9", "Row 3"),
        ("unit,time\na,4\nb,5\nTotal,9", "Row 4 is a summary"),
        ("time,event\n4,1\n5,5,1\n8,0", "Row 3 has 3 cells"),
        ('time,x\n4,"a\n5,b\n6,c', "not closed"),
        ("time,event\n4+,1\n5,1", "both"),
        ("time,count\n4,1e9", "add up to"),
        ("time,count\n4,2.5\n5,1", "no count"),
        ("time,event,failed\n4,1,0\n5,0,0\n6,1,1", "disagree"),
        ("time,event\n4,\n5,\n", "is empty"),
        ("time,remark\n5,cracked\n6,not yet failed\n8,leak", "--event remark"),
        ("time,cens,check\n4,1,OK\n5,0,OK\n6,1,FAIL", "disagree"),
        ("", "No numbers"),
        (b"\x1f\x8b\x08\x00\x00 gzip file", "Unpack"),
        (b"PK\x03\x04junk", "no Excel workbook"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(gr.InputError, match=cause):
        read(text)


def test_an_oversized_file_is_refused_unread(tmp_path):
    with open(path := tmp_path / "huge.csv", "wb") as file:
        file.truncate(sources.MAX_BYTES + 1)
    with pytest.raises(gr.InputError, match="256 MB"):
        gr.read_lifetimes(path)


@given(
    st.lists(
        st.tuples(st.floats(0, 1e9).map(lambda x: f"{x:.2f}"), st.booleans()),
        min_size=2,
        max_size=9,
    ),
    st.sampled_from([",", ";", "\t", " ", "|"]),
    st.sampled_from([("1", "0"), ("F", "S"), ("true", "false")]),
    st.booleans(),
)
def test_written_tables_read_back(units, separator, flags, commas):
    mark = "," if commas and separator != "," else "."
    lines = [
        f"time{separator}event",
        *(f"{t.replace('.', mark)}{separator}{flags[not e]}" for t, e in units),
    ]
    data = read("\n".join(lines))
    assert list(zip(data.time, data.event, strict=True)) == [(float(t), e) for t, e in units]


def mutated(rng, text, pieces):
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 0, 1, 3, 20]) :]
    return text


@pytest.mark.filterwarnings("ignore::gpurel.GpurelWarning")
def test_fuzzing_the_reader_finds_only_clear_errors():
    rng, outcomes = random.Random(1), []
    pieces = [
        *',;\t|\n\r" .+-<#e019\0\xe9\u0663\xb2',
        "",
        "",
        "1e999",
        "nan",
        "time",
        "count",
        "F",
        "9" * 30,
        "\n\n",
        "sep=",
        "inf",
    ]
    settings = [
        {},
        {},
        {},
        {"time": 1},
        {"event": 2},
        {"failure": "1"},
        {"by": 2},
        {"count": 2},
        {"time": "all"},
        {"skip": 2},
        {"decimal": ","},
    ]
    for _ in range(6000):
        with contextlib.suppress(gr.InputError):
            outcomes.append(read(mutated(rng, rng.choice(SAME), pieces), **rng.choice(settings)))
    assert 500 < len(outcomes) < 5500 and all(np.isfinite(data.time).all() for data in outcomes)


@pytest.mark.filterwarnings("ignore::gpurel.GpurelWarning")
def test_fuzzing_names_finds_only_clear_errors():
    rng, accepted = random.Random(1), 0
    pieces = [
        *":=,./*-e0159 ",
        "..",
        "",
        "true",
        "1e308",
        "1e-320",
        "9" * 50,
        "__import__('os')",
        "\u0663",
        "nan",
    ]
    statistics = [
        f"{entry.name}:{key}=2"
        for entry in registry.resolve(registry.catalogue().values())
        for key in entry.defaults
    ]
    uses = [
        (
            statistics,
            lambda text: [
                gr.sampling_distribution(s, 9, "uniform", n_resamples=2, rng=1)
                for s in registry.resolve(text)[:2]
            ],
        ),
        (
            [f"{name}:2" for name in families.FAMILIES],
            lambda text: gr.sample(text, 3, n_resamples=2, rng=1),
        ),
        (["type2:r=3", "type1:time=1.6", "progressive:0*2,3", "weibull:2"], censoring.parse),
        (["5..50/5", "10,20"], _names.parse_values),
    ]
    for seeds, use in uses * 500:
        with contextlib.suppress(gr.InputError):
            use(
                mutated(rng, rng.choice(seeds), pieces)
                if rng.random() < 0.5
                else rng.choice(seeds)[:-1] + rng.choice(pieces)
            )
            accepted += 1
    assert 100 < accepted < 1900


def test_names():
    assert _names.parse_values("1..2/0.25, 7") == [1, 1.25, 1.5, 1.75, 2, 7]
    assert _names.parse_values("0.1..0.3/0.1") == [0.1, 0.2, 0.3]
    assert [s.label for s in registry.resolve("GWSE-T:theta1=0.4,0.5:Theta2=1.25")] == [
        f"gwse_t:theta1={t}:theta2=1.25" for t in (0.4, 0.5)
    ]
    with pytest.raises(gr.InputError, match="larger step"):
        _names.parse_values("1..1e300")
