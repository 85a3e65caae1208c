"""`scripts/tune`, on the cheapest of its costs."""

import pytest

from feelbert_ros.control import tuning
from feelbert_ros.trials import workers
from feelbert_ros.trials.tuning.__main__ import main

WALKING = ["--no-rides", "--trial", "cost of transport at 1 m/s", "--held-out", "4"]


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    monkeypatch.setattr(workers, "cores", lambda: 1)


def test_it_mends_a_bad_value_and_says_so_on_other_seeds(tmp_path, capsys):
    pytest.importorskip("cma")
    start, out, key = tmp_path / "start.yaml", tmp_path / "out.yaml", "proportions.running_step"
    tuning.write(tuning.in_force() | {key: 1.2}, start)
    small = ["--generations", "4", "--population", "4", "--seeds", "1", "--spread", "0.3"]
    assert main(["search", key, "--start", str(start), "--out", str(out), *small, *WALKING]) == 0
    found = tuning.read(out)
    assert found[key] < 1.1 and found | {key: 0} == tuning.in_force() | {key: 0}
    assert "better" in capsys.readouterr().out


def test_it_says_what_a_term_costs_or_that_it_was_not_tried(capsys):
    assert main(["off", "rotor_gains", "servo_lead", *WALKING]) == 0
    *_, law, servo = capsys.readouterr().out.splitlines()
    assert "±" in law and "not exercised" not in law and "not exercised" in servo


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["search", "absent"], "no parameter is named"),
        (["off", "proportions.leash"], "no term that can be switched off"),
        (["compare", "absent.yaml"], "absent.yaml"),
        (["off", "servo_lead", "--trial", "flying"], "no trial 'flying'"),
        (["off", "servo_lead", "--no-rides"], "nothing to run"),
    ],
)
def test_bad_options_are_refused_with_the_cause(capsys, words, cause):
    assert main(words) == 2 and cause in capsys.readouterr().err
