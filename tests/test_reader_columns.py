"""Every column is accounted for: what could change the meaning is asked about, and nothing else."""

import io
import itertools

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT
from reading import figures, pasted, read, readings, suggestions, table

import gpurel as gr
from gpurel._reader.roles.unsupported import _chance_of_bound

THIRD_CODE = pytest.mark.filterwarnings("ignore:.*third code")
HOURS = [120, 340, 410, 455, 590, 700]


def beside(names, *columns, times=HOURS, separator=","):
    rows = (separator.join(map(str, row)) for row in zip(times, *columns, strict=True))
    return "\n".join([names, *rows])


ASKED = [
    (beside("hours,status", "CSCCSC"), "--event status --failure C", 4),
    (beside("hours,code", [1, 2, 9, 3, 1, 9]), "--event code --failure 1,2,3", 4),
    (
        beside("hours,remarks", ["", "", "runout", "", "", "runout"]),
        "--event remarks --failure blank",
        4,
    ),
    (
        beside("hours,description", ["Riss", "läuft noch", "Bruch"] * 2),
        "--event description --failure Bruch,Riss",
        4,
    ),
    (table("days,CNSR / 12,0 / 30,1 / 45,0 / 61,2 / 20,3 / 55,0"), "--event CNSR --failure 0", 3),
    (beside("hours,q", [0, 1, 2, 0, 3, 1]), "--event q --failure 1,2,3", 4),
    (
        beside("hours,mode", ["seal", "gear", "none", "seal", "none", "shaft"]),
        "--event mode --failure gear,seal,shaft",
        4,
    ),
    (
        beside("hours,mode", ["seal", "gear", "", "seal", "", "shaft"]),
        "--event mode --failure gear,seal,shaft",
        4,
    ),
    (
        beside("hours,defect", ["seal", "gear", "-", "seal", "NA", "shaft"]),
        "--event defect --survivor=-,blank",
        4,
    ),
    (
        beside("hours,mode", ["Wear", "Surge", "Suspended", "Wear", "Surge", "Suspended"]),
        "--event mode --failure Surge,Wear",
        4,
    ),
    (
        beside("hours,finding", ["seal", "gear", "in service", "seal", "gear", "in service"]),
        "--event finding --failure gear,seal",
        4,
    ),
    (beside("hours,failed", [1, 1, "", 1, "", 1]), "--event failed --failure 1", 4),
    (
        beside("hours,repair cost", [95, 810, "", 95, "", 810]),
        "--event 'repair cost' --failure 810,95",
        4,
    ),
    (
        beside("hours,broke on", ["2020-01-03", "2020-03-01", "", "2021-01-01", "", "2021-02-02"]),
        "--event 'broke on' --survivor blank",
        4,
    ),
    (
        beside(
            "Stunden;Befund", ["Lager", "Riss", "läuft", "Lager", "läuft", "Riss"], separator=";"
        ),
        "--event Befund --failure Lager,Riss",
        4,
    ),
    (
        beside("ciclos,modo", ["sello", "eje", "ninguno", "sello", "ninguno", "eje"]),
        "--event modo --failure eje,sello",
        4,
    ),
    (
        beside("tunnit,vika", ["laakeri", "akseli", "ehjä", "laakeri", "ehjä", "akseli"]),
        "--event vika --survivor 'ehjä'",
        4,
    ),
    (
        beside("時間,原因", ["軸", "歯車", "継続", "軸", "継続", "歯車"]),
        "--event '原因' --survivor '継続'",
        4,
    ),
    (
        beside("hours,q", "abxzww", times=[120, 340, 410, 455, 700, 700]),
        "--event q --failure a,b,x,z",
        4,
    ),
]


@THIRD_CODE
@pytest.mark.parametrize(("text", "options", "failures"), ASKED)
def test_a_possible_status_is_asked_about(text, options, failures):
    found = readings(text)
    assert "" not in found and (found[options].n, found[options].failures) == (6, failures)


def test_a_word_for_survival_is_never_offered_as_the_failure():
    with pytest.raises(gr.InputError) as asked:
        read(beside("hours,mode", ["Wear", "Surge", "Suspended"] * 2))
    assert suggestions(asked.value) == ["--event mode --failure Surge,Wear", "--event none"]


def test_a_blank_beside_both_flags_is_missing_until_the_user_says_otherwise():
    text = beside("hours,event", [1, 0, "", 1, 0, 1])
    with pytest.raises(gr.InputError, match="Row 4 has no status"):
        read(text, failure=1)
    assert read(text, survivor=[0, "blank"]).event.tolist() == [1, 0, 0, 1, 0, 1]


def test_a_status_of_many_values_is_read_by_its_blanks():
    rows = [f"{7 * k % 311 + 1},{'' if k % 3 else f'leak at {k}'}" for k in range(900)]
    found = readings("\n".join(["hours,defect", *rows]))
    assert found["--event defect --survivor blank"].failures == 300


def test_a_third_code_is_pointed_out():
    text = table("x,c / 12,-1 / 31,0 / 44,1 / 58,0 / 63,0")
    with pytest.warns(gr.GpurelWarning, match="third code.*left or interval") as caught:
        assert read(text, event="c", failure=0).failures == 3
    (advice,) = suggestions(caught[0].message)
    assert pasted(text, f"--event c --failure 0 {advice}").failures == 3


EXITS = [40.6, 57.1, 33.7, 65.8, 53.3, 46.6, 66.7, 69.7]
ENTRIES = [40, 55, 30, 60, 45, 35, 50, 42]


@pytest.mark.parametrize("name", ["entry", "Eintrittsalter", "W", "age", "alku", "入院年齢"])
@pytest.mark.parametrize("options", [{}, {"time": "time", "event": "event"}])
def test_late_entry_is_refused_under_any_name(name, options):
    text = beside(f"time,{name},event", ENTRIES, [1] * 7 + [0], times=EXITS)
    with pytest.raises(gr.InputError, match=f"'{name}'.*late entry"):
        read(text, **options)
    assert read(text, ignore=name, **options).time.tolist() == EXITS


@pytest.mark.parametrize(
    "text",
    [
        beside("a,b,event", ENTRIES, [1] * 8, times=EXITS),
        beside(
            "unten;oben",
            [45, 60, 35, 70, 55, 50, 70, 72],
            times=[40, 55, 30, 60, 50, 45, 65, 70],
            separator=";",
        ),
    ],
)
@pytest.mark.parametrize("column", [None, 1, 2])
def test_two_columns_that_bound_each_life_are_named_whichever_is_chosen(text, column):
    with pytest.raises(gr.InputError, match=r"late entry|interval censoring"):
        read(text, time=column)


def test_one_mistyped_row_does_not_hide_an_entry_age():
    with pytest.raises(gr.InputError, match="late entry"):
        read(beside("time,entry", [*ENTRIES[:-1], 420], times=EXITS))


def test_a_second_endpoint_is_only_pointed_out_to_a_user_who_chose_the_first():
    text = beside("os,pfs", [40.6, 55, 33.7, 60, 45, 35, 50, 42], times=EXITS)
    with pytest.warns(gr.GpurelWarning, match="'pfs' never exceeds"):
        assert read(text, time="os").time.tolist() == EXITS


def test_entry_of_a_few_units_among_many_is_found():
    rng = np.random.default_rng(1)
    entry = np.where(rng.random(300) < 0.15, rng.uniform(0, 20, 300), 0).round(1)
    frame = pd.DataFrame({"time": entry + rng.exponential(10, 300), "v0": entry, "event": 1})
    with pytest.raises(gr.InputError, match=r"'v0'.*late entry"):
        read(frame)


def test_a_column_that_may_by_chance_be_an_entry_age_is_mentioned():
    assert (
        "column 'w' never exceeds the time"
        in read(beside("hours,w", [3.5, 9, 4.1, 7, 8, 6])).source
    )


def test_the_chance_of_a_bound_is_the_share_of_shuffles_that_keep_it():
    low, high = np.array([1.0, 4, 4, 6, 2]), np.array([3.0, 4, 7, 9, 5])
    kept = [(low <= order).all() for order in itertools.permutations(high)]
    assert _chance_of_bound(low, high) == pytest.approx(np.mean(kept))


COUNTED = [
    ("Failure times,Suspensions / 222, / 382, / 435, / ,36 / ,279 / ,100 / ,9", "", (7, 3, 1463)),
    ("hours,status,k / 46,F,1 / 555,S,14 / 421,F,2 / 99,S,30", "--count k", (47, 3, 11628)),
    ("time,R / 10,0 / 25,3 / 31,0 / 40,5", "--count none --survivor-count R", (12, 4, 381)),
    (
        "Woche,Ausfälle,q / 1,2,51 / 2,8,49 / 3,5,41",
        "--count 'Ausfälle' --at-risk q",
        (51, 15, 141),
    ),
    (
        "hours,seal failure,gear failure / 5,1,0 / 9,0,0 / 7,0,1",
        "--event 'seal failure,gear failure'",
        (3, 2, 21),
    ),
    (
        "week,deaths,at_risk / 1,12,100 / 2,9,88 / 3,14,79 / 4,6,65 / 5,11,59 / 6,7,48",
        "--count deaths --at-risk at_risk",
        (100, 59, 439),
    ),
    ("week,a,b / 1,12,100 / 2,9,88 / 3,14,79 / 4,6,60", "--count a --at-risk b", (100, 41, 327)),
    (
        "hours,failures,suspensions / 100,2,0 / 250,1,3 / 400,,5",
        "--count failures --survivor-count suspensions",
        (11, 3, 3200),
    ),
    ("month,failures / 1,4 / 2,7 / 5,3", "--count failures", (14, 14, 33)),
    ("week,returned / 1,12 / 2,9 / 3,14 / 4,6", "--count returned", (41, 41, 96)),
    ("Stunden;Status;Stück / 10;F;1 / 25;F;2 / 40;S;30", "--count 'Stück'", (33, 3, 1260)),
    ("time,status,kpl / 10,F,1 / 25,F,1 / 31,F,2 / 40,S,30", "--count kpl", (34, 4, 1297)),
    (
        "Ausfälle;Läufer / 120;500 / 340;650 / 410; / 455;",
        "--time 'Ausfälle' --survivor-time 'Läufer'",
        (6, 4, 2475),
    ),
    ("hours,other / 120, / ,500 / 340, / ,650", "--survivor-time other", (4, 2, 1610)),
    ("Failure times,Suspensions / 120,500 / 340,500 / 410,650 / 455, / 590,", "", (8, 5, 3565)),
    ("Censored,Failed / 500,120 / 650,340 / ,410", "", (5, 3, 2020)),
]


@THIRD_CODE
@pytest.mark.parametrize(("text", "options", "expected"), COUNTED)
def test_counts_and_second_lists(text, options, expected):
    assert figures(readings(table(text))[options]) == expected


def test_a_life_table_is_named_and_may_not_gain_units():
    with pytest.raises(gr.InputError, match="life table"):
        read(table("week,deaths,at_risk / 1,12,100 / 2,9,88 / 3,14,79"))
    with pytest.raises(gr.InputError, match=r"Row 2.*late entry"):
        read(table("week,d,r / 1,2,10 / 2,1,12"), count="d", at_risk="r")


COVARIATES = {
    "temp": [150, 150, 170, 170, 190, 190],
    "temperature": [65.5, 80, 72.1, 90, 101, 119],
    "age": [50, 61, 47, 33, 70, 58],
    "load": [100, 300, 400, 450, 500, 650],
    "cost": [410, 95, 300, 220, "", ""],
    "supplier": ["Acme", "Bolt", "", "Acme", "Core", "Bolt"],
    "where": ["north", "south", "east", "north", "south", "east"],
    "mode": ["seal", "gear", "shaft", "seal", "gear", "seal"],
    "notes": ["", "noisy", "", "", "oil changed", "smoke"],
    "serial": [101, 215, 330, 402, 555, 610],
    "fitted": ["2020-01-03", "2020-02-01", "2020-02-09", "2020-05-01", "2020-06-11", "2020-07-01"],
    "entry_no": [1, 2, 3, 4, 5, 6],
    "energy_kWh": [150, 400, 520, 600, 700, 990],
    "rig": [1, 2, 3, 1, 2, 3],
    "z": [0.3, -1.2, 0.8, 2.1, -0.4, 0.1],
    "ln_x": np.log(HOURS).round(3),
    "share": [0.11, 0.26, 0.42, 0.58, 0.74, 0.89],
    "shift start": ["06:00", "14:00", "22:00", "06:00", "14:00", "22:00"],
    "warranty": ["12 months", "24 months", "36 months"] * 2,
}


@pytest.mark.parametrize("name", COVARIATES)
def test_a_covariate_raises_no_question(name):
    events = [1, 0, 1, 1, 0, 1]
    assert read(beside(f"hours,{name}", COVARIATES[name])).time.tolist() == HOURS
    data = read(beside(f"hours,event,{name}", events, COVARIATES[name]))
    assert (data.time.tolist(), data.event.tolist()) == (HOURS, events)


def test_words_that_were_not_taken_for_a_status_are_mentioned():
    data = read(beside("hours,where", COVARIATES["where"]))
    assert "no word for a survivor was found in column 'where'" in data.source


def test_an_unrelated_column_rarely_passes_for_an_entry_age():
    rng, stopped = np.random.default_rng(1), 0
    for _ in range(300):
        size, scale = rng.choice([8, 30, 200]), rng.choice([1, 20, 300])
        frame = pd.DataFrame(
            {"hours": rng.weibull(2, size) * 1000, "q": rng.uniform(0, scale, size)}
        )
        try:
            gr.read_lifetimes(io.StringIO(frame.to_csv(index=False)))
        except gr.InputError:
            stopped += 1
    assert stopped <= 0.05 * 300


WILD = {
    "aircondit.csv": ("", 12, 12, 1297),
    "motors.csv": ("--event cens --failure 1", 40, 17, 140654),
    "cancer.csv": ("--event status --failure 2", 228, 165, 69593),
    "NELS28.DAT": ("--event 'Fail/No-fail Indicator' --failure 1", 70, 12, 344440),
    "BIRNSAUN.DAT": ("", 101, 101, 141492),
    "Fan.txt": ("", 70, 12, 344440),
    "ShockAbsorber.txt": ("", 38, 11, 625000),
    "gehan.dat": ("--event 3 --failure 1", 42, 30, 541),
    "tires.csv": ("--event Censoring --failure 0", 34, 11, 33.99),
    "electronics.csv": ("", 4082, 10, 270594730),
    "AT7987.txt": ("", 72, 67, 12627),
    "BearingA.txt": ("", 12, 3, 10041),
    "LocomotiveControl.txt": ("", 96, 37, 11272.5),
    "lfp1370.txt": ("", 4156, 28, 5656967.75),
    "RepairTimes.txt": ("", 119, 119, 1422),
    "DeviceG.txt": ("--event Mode --failure Surge,Wearout", 30, 22, 5311),
    "anderson.csv": ("", 42, 30, 541),
    "waltons_dataset.csv": ("", 163, 156, 8087),
    "lymphoma.csv": ("--event Censor --failure 1", 80, 54, 9718),
    "canadian_senators.csv": ("", 933, 834, 4698467),
    "kidney_transplant.csv": ("", 863, 140, 1190757),
    "rossi.csv": ("--event arrest --failure 1", 432, 114, 19809),
    "channing.csv": ("--event cens --failure 1", 462, 176, 37115),
    "falhas_bombas.csv": ("--event data_falha --survivor blank", 10, 8, 60100),
    "falhas_30RB011.xlsx": ("--event none", 109, 109, 186.7919),
}


def wild(name):
    path = ROOT.parent / "shared" / "data" / "wild" / name
    if not path.exists():
        pytest.skip("these files have other licences, and are not part of the project")
    return path.read_bytes()


@THIRD_CODE
@pytest.mark.parametrize("name", WILD)
def test_files_from_other_packages(name):
    options, *expected = WILD[name]
    assert figures(readings(wild(name))[options]) == tuple(expected)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("HeatExchanger.txt", "interval"), ("multicenter_aids_cohort.tsv", "'W'.*late entry")],
)
def test_files_from_other_packages_that_are_refused(name, cause):
    with pytest.raises(gr.InputError, match=cause):
        read(wild(name))
