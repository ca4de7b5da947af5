import errno
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest
from helpers import DATA, ROOT, ROUGH_INTERVALS, need
from hypothesis import given
from hypothesis import strategies as st

import gpurel as gr
from gpurel._studies import folder, shards, storage

pytestmark = ROUGH_INTERVALS
MINE = (
    "import gpurel as gr\n\n@gr.statistic(tail='lower')\ndef spread(x):\n    return x.std() / "
    "x.mean()\n"
)
STUDY = """
format_version = 1
seed = 2026
n_resamples = 20_011
define = ["mine.py"]

[[critical_values]]
name = "points"
statistics = ["gwse_signed", "fgcre"]
n = "5..10/5"
alpha = [0.1, 0.05]

[[power]]
name = "power"
statistics = ["spread", "gini", "deshpande_ifra"]
distributions = ["weibull:1.5,2"]
n = 12

[[accuracy]]
name = "bias"
statistics = "crex"
distributions = "uniform"
n = 10

[[bootstrap]]
name = "interval"
data = "times.csv"
statistics = ["cre", "mrl:t=5"]
n_resamples = 501
"""
GPUREL = [sys.executable, "-m", "gpurel"]


@pytest.fixture
def study(tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    (tmp_path / "times.csv").write_text("hours\n3\n5\n7\n18\n43\n85\n")
    (tmp_path / "study.toml").write_text(STUDY)
    return tmp_path / "study.toml"


def tables(out):
    return {path.name: path.read_bytes() for path in out.glob("*.csv")}


def files(out):
    return {path: path.read_bytes() for path in out.rglob("*") if path.is_file()}


@pytest.fixture
def whole(study):
    gr.run_study(study, study.parent / "whole")
    return tables(study.parent / "whole")


def test_a_study_gives_the_numbers_of_the_functions(study, tmp_path):
    found, options = (
        gr.run_study(study, tmp_path / "out", checkpoint_seconds=2e-3),
        {"n_resamples": 20_011, "rng": 2026},
    )
    expected = {
        "points": gr.critical_values(["gwse_signed", "fgcre"], [5, 10], [0.1, 0.05], **options),
        "power": gr.power(["spread", "gini", "deshpande_ifra"], "weibull:1.5,2", 12, **options),
        "bias": gr.accuracy("crex", "uniform", 10, **options),
        "interval": gr.bootstrap(
            [3, 5, 7, 18, 43, 85], ["cre", "mrl:t=5"], n_resamples=501, rng=2026
        ).table,
    }
    for name, table in expected.items():
        pd.testing.assert_frame_equal(found[name], table, check_exact=True)
    manifest = json.loads((tmp_path / "out/manifest.json").read_text())
    assert (
        manifest["seed"] == 2026
        and manifest["tables"][1]["computed_on"][0]["replicates"] == 2 * 20_011
    )


def test_shards_in_any_order_and_twice(study, whole, tmp_path):
    for shard in (4, 1, 4, 0):
        assert gr.run_study(study, tmp_path / "out", shard=f"{shard}/5") == {}
    with pytest.raises(gr.InputError, match="incomplete: 2/5, 3/5"):
        gr.collect(tmp_path / "out")
    shutil.copytree(tmp_path / "out", tmp_path / "mixed")
    for shard in (3, 2):
        gr.run_study(
            study, tmp_path / f"own{shard}", shard=shard, shards=5, checkpoint_seconds=2e-3
        )
        gr.run_study(study, tmp_path / "out", shard=shard, shards=5)
        shutil.copytree(tmp_path / f"own{shard}", tmp_path / "out", dirs_exist_ok=True)
    gr.collect(tmp_path / "out")
    gr.run_study(study, tmp_path / "mixed", shard="1/3")
    gr.run_study(study, tmp_path / "mixed")
    assert tables(tmp_path / "out") == tables(tmp_path / "mixed") == whole


def test_shards_on_different_backends_merge(study, whole, tmp_path):
    for shard, backend in enumerate(["numpy", "auto"]):
        gr.run_study(study, tmp_path / "out", shard=shard, shards=2, backend=backend)
    for name, table in gr.collect(tmp_path / "out").items():
        pd.testing.assert_frame_equal(table, gr.collect(tmp_path / "whole")[name], rtol=1e-9)


@given(st.lists(st.tuples(st.integers(0, 12), st.integers(1, 6)), max_size=7))
def test_the_cover_is_the_best_without_overlap(spans):
    pieces = [folder.Piece(0, 0, start, start + size) for start, size in spans]

    def held(chosen):
        counts = [k for piece in chosen for k in range(piece.start, piece.end)]
        return len(counts) if len(set(counts)) == len(counts) else -1

    subsets = (
        [p for k, p in enumerate(pieces) if mask >> k & 1] for mask in range(2 ** len(pieces))
    )
    assert held(folder.best_cover(pieces)) == max(map(held, subsets))


@pytest.mark.parametrize("name", shards.INDEX_VARIABLES)
def test_the_index_of_an_array_job(name, monkeypatch):
    with pytest.raises(gr.InputError, match="--shard I/K"):
        shards.which(None, 8)
    monkeypatch.setenv(name, "5")
    monkeypatch.setenv("SLURM_ARRAY_TASK_MIN", "1")
    monkeypatch.setenv("SLURM_ARRAY_TASK_STEP", "2")
    assert shards.which(None, 8) == (2 if "SLURM" in name else 5, 8)
    with pytest.raises(gr.InputError, match="counts from 0"):
        shards.which("8/8", None)


def test_damaged_files_are_computed_again(study, whole, tmp_path):
    out = tmp_path / "whole"
    first, second, *_ = sorted((out / "checkpoints").iterdir())
    first.write_bytes(first.read_bytes()[:100])
    second.write_bytes(second.read_bytes().replace(b'"below": ', b'"below": 1'))
    (out / folder.RECORD).write_bytes(b"")
    with pytest.warns(gr.GpurelWarning, match="damaged") as caught:
        gr.run_study(study, out)
    assert sum("damaged" in str(each.message) for each in caught) == 2 and tables(out) == whole


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [("study.toml", "2026", "7"), ("mine.py", "std", "var"), ("times.csv", "85", "86")],
)
@pytest.mark.filterwarnings("ignore:.*unit of time")
def test_another_study_s_folder_is_left_untouched(study, whole, tmp_path, name, old, new):
    study.write_text("# a comment changes nothing" + STUDY)
    gr.run_study(study, tmp_path / "whole")
    before = files(tmp_path / "whole")
    (tmp_path / name).write_text((tmp_path / name).read_text().replace(old, new))
    with pytest.raises(gr.InputError, match="different study"):
        gr.run_study(study, tmp_path / "whole")
    assert files(tmp_path / "whole") == before


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("seed =", "sead =", "Did you mean 'seed'"),
        ("n = 12", "n = 12\nalfa = 1", "Did you mean 'alpha'"),
        ("n = 12", "", "lacks the key 'n'"),
        ('"mrl:t=5"', '"mrll"', "interval.*Did you mean"),
        ('"bias"', '"../bias"', "cannot name"),
        ('"bias"', '"POWER"', "own name"),
        ("version = 1", "version = 2", "upgrade"),
        ("[[power]]", "[power]", "double brackets"),
        ("= 12", "= ", "TOML"),
    ],
)
def test_the_whole_study_is_checked_before_anything_is_written(study, tmp_path, old, new, cause):
    study.write_text(STUDY.replace(old, new))
    with pytest.raises(gr.InputError, match=cause):
        gr.run_study(study, tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EACCES])
def test_a_disk_that_fails_loses_no_finished_work(study, whole, tmp_path, monkeypatch, code):
    allowed = iter(range(4))

    def fsync(descriptor):
        if next(allowed, None) is None:
            raise OSError(code, os.strerror(code))

    with (
        monkeypatch.context() as patch,
        pytest.raises(OSError, match=f"{os.strerror(code)}.*work is kept"),
    ):
        patch.setattr(storage.os, "fsync", fsync)
        gr.run_study(study, tmp_path / "out")
    kept = files(tmp_path / "out")
    assert len(kept) == 4
    gr.run_study(study, tmp_path / "out")
    assert tables(tmp_path / "out") == whole and kept.items() <= files(tmp_path / "out").items()
    with pytest.raises(OSError, match="Cannot"):
        gr.run_study(study, study / "inside_a_file")


def wait_for_a_checkpoint(out, process):
    before, deadline = len(list(out.glob("checkpoints/*"))), time.monotonic() + 60
    while (
        len(list(out.glob("checkpoints/*"))) == before
        and process.poll() is None
        and time.monotonic() < deadline
    ):
        time.sleep(0.005)


@pytest.mark.parametrize("kills", [2, pytest.param(12, marks=pytest.mark.slow)])
def test_a_killed_run_resumes(study, tmp_path, kills):
    study.write_text(STUDY.replace("20_011", str(kills * 400_000)))
    command, rng = (
        [*GPUREL, "run", study, "--out", tmp_path / "out", "--checkpoint-seconds", "0.01"],
        random.Random(1),
    )
    for number in [signal.SIGTERM] + [signal.SIGKILL] * kills:
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            wait_for_a_checkpoint(tmp_path / "out", process)
            time.sleep(rng.uniform(0, 0.08))
            process.send_signal(number)
            said = process.stderr.read()
        assert (
            process.returncode == (143 if number == signal.SIGTERM else -number)
            and "Traceback" not in said
        )
    subprocess.run(command, check=True, capture_output=True)
    gr.run_study(study, tmp_path / "whole")
    assert tables(tmp_path / "out") == tables(tmp_path / "whole")


def test_a_folder_of_format_1_opens(tmp_path):
    out = shutil.copytree(DATA / "study_v1" / "out", tmp_path / "out")
    stored = {
        path.stem: pd.read_csv(path, keep_default_na=False, na_values={"parameter": "", "at": ""})
        for path in out.glob("*.csv")
    }
    collected = gr.collect(out)
    next(iter(sorted((out / "checkpoints").iterdir()))).unlink()
    resumed = gr.run_study(DATA / "study_v1" / "study.toml", out)
    assert len(stored) == 4
    # The release named no alternative, and did not say that 101 resamples are few.
    stored["points"]["alternative"] = ["two-sided", "two-sided", "increasing-hazard"]
    stored["power"]["alternative"] = "increasing-hazard"
    few = "too few resamples for this level: use 1,000 or more"
    stored["interval"]["note"] = [few, f"{stored['interval'].note[1]}; {few}"]
    for name, table in stored.items():
        for found in (collected, resumed):
            pd.testing.assert_frame_equal(found[name], table, rtol=1e-9, check_dtype=False)


@pytest.mark.parametrize("lost", [(), ("study.record",)])
def test_a_folder_keeps_the_default_interval_that_it_began_with(lost, tmp_path):
    study, old = DATA / "study_v1" / "study.toml", DATA / "study_v1" / "out"
    stored = pd.read_csv(old / "interval.csv")
    shutil.copytree(old, tmp_path / "old")
    new = gr.run_study(study, tmp_path / "new")["interval"]
    assert set(stored.method) == {"bca"} and set(new.method) == {"tail"}
    for name, expected in (("old", stored), ("new", new)):
        for _ in range(2):  # the second time, some checkpoints are this release's
            for path in (*lost, min((tmp_path / name).glob("checkpoints/3-*"))):
                (tmp_path / name / path).unlink()
            resumed = gr.run_study(study, tmp_path / name)["interval"]
            for found in (resumed, gr.collect(tmp_path / name)["interval"]):
                columns = ["low", "high", "method"]
                pd.testing.assert_frame_equal(found[columns], expected[columns], check_dtype=False)


def test_a_folder_keeps_the_formula_of_interval_gwse_that_it_began_with(tmp_path):
    old = DATA / "study_v1_interval_gwse"
    stored = pd.read_csv(old / "out" / "interval.csv")
    out = shutil.copytree(old / "out", tmp_path / "old")
    min((out / "checkpoints").iterdir()).unlink()
    with pytest.warns(gr.GpurelWarning, match="into a new folder"):
        resumed = gr.run_study(old / "study.toml", out)["interval"]
    pd.testing.assert_frame_equal(resumed, stored, rtol=1e-9, check_dtype=False)
    new = gr.run_study(old / "study.toml", tmp_path / "new")["interval"]
    assert new.true_value[0] == gr.measures.interval_gwse("weibull:1.5", t1=0.2, t2=1.5)
    assert new["mean"][0] < stored["mean"][0] and new["mean"][1] == pytest.approx(stored["mean"][1])


def test_the_example_study_is_valid():
    from gpurel._studies.study import Machine, load

    assert [table.name for table in load(ROOT / "docker" / "study.toml").tables(Machine())] == [
        "nbucl",
        "weibull",
    ]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
def test_a_cluster_that_loses_a_worker(study, tmp_path):
    distributed = need("distributed")

    @gr.statistic(tail="upper")
    def declared_here(x):
        return x[0] / x.mean()

    study.write_text(STUDY.replace("20_011", "2_000_000").replace('"gini"', '"declared_here"'))
    place = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False},
    }
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, processes=True, **place
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        victims = list(client.run(os.getpid).values())[:1]

        def lose_a_worker(done, total):
            if victims and done > total / 4:
                os.kill(victims.pop(), signal.SIGKILL)

        gr.run_study(
            study, tmp_path / "out", client=client, progress=lose_a_worker, checkpoint_seconds=0.05
        )
        gr.run_study(study, tmp_path / "whole")
        assert not victims and tables(tmp_path / "out") == tables(tmp_path / "whole")
        study.write_text(STUDY)
        subprocess.run(
            [
                *GPUREL,
                "run",
                study,
                "--out",
                tmp_path / "cli",
                "--scheduler",
                cluster.scheduler_address,
            ],
            check=True,
        )
    gr.run_study(study, tmp_path / "small")
    assert tables(tmp_path / "cli") == tables(tmp_path / "small")


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
def test_a_study_on_s3(study, whole, monkeypatch):
    s3fs, server = (
        need("s3fs"),
        need("moto.server").ThreadedMotoServer("127.0.0.1", 0, verbose=False),
    )
    server.start()
    try:
        for name in [name for name in os.environ if name.startswith("AWS_")]:
            monkeypatch.delenv(name)
        settings = {
            "ENDPOINT_URL": f"http://127.0.0.1:{server.get_host_and_port()[1]}",
            "ACCESS_KEY_ID": "test",
            "SECRET_ACCESS_KEY": "test",
            "EC2_METADATA_DISABLED": "true",
            "DEFAULT_REGION": "us-east-1",
            "CONFIG_FILE": os.devnull,
            "SHARED_CREDENTIALS_FILE": os.devnull,
        }
        for name, value in settings.items():
            monkeypatch.setenv(f"AWS_{name}", value)
        bucket = s3fs.S3FileSystem(use_listings_cache=False)
        bucket.mkdir("lab")
        for name in ("study.toml", "mine.py", "times.csv"):
            bucket.pipe(f"lab/in/{name}", (study.parent / name).read_bytes())
        for shard in ("1/2", "0/2"):
            gr.run_study("s3://lab/in/study.toml", "s3://lab/out", shard=shard)
        gr.collect("s3://lab/out")
        assert {name: bucket.cat(f"lab/out/{name}") for name in whole} == whole
    finally:
        server.stop()
