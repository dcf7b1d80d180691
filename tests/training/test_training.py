"""The trainer runs from end to end in a bare clone, and reads a folder as its page says."""

import numpy as np
import pytest

from domain.forecast.predictor.features import features_of
from domain.forecast.predictor.pipeline import predict_with
from domain.forecast.predictor.weights import load_ensemble
from domain.numerics.sampling import central_interval
from tests.domain.forecast.predictor.made_logs import counted
from tests.training.__main__ import main
from tests.training.logs import Log, load_logs
from tests.training.scoring import cuts_of, interval_score

INDEX = "file,project,group\nlog.csv,a,classic\n"


def make_folder(folder, files):
    (folder / "corpus").mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder


def test_weights_trained_on_simulated_logs_can_be_loaded_and_forecast(tmp_path, capsys):
    main(["--quick", "--output", str(tmp_path / "weights.npy")])
    assert "far decline" in capsys.readouterr().out
    features = features_of(counted([50] * 20))
    ensemble = load_ensemble(tmp_path / "weights.npy", tuple(features.values))
    low, _, high = central_interval(predict_with(ensemble, features).failures(4), 0.9)
    assert 50 < low < 200 < high < 800


@pytest.mark.parametrize(
    ("text", "times", "counts", "end"),
    [
        ("FN,FT\n1,3\n2,8\n", [3, 8], [1, 1], 8),
        ("T,FC\n1,4\n3,0\n", [1, 3], [4, 0], 3),
        ("T,CFC\n1,4\n3,6\n", [1, 3], [4, 2], 3),
        ("time,fault\n1,4\n2,1\n", [1, 3], [4, 1], 3),
        ("time,fault,indicator\n3,0,1\n5,0,1\n2,0,0\n", [3, 8], [1, 1], 10),
        ("created\n2026-03-01\n2026-03-03T08:00:00+02:00\n", [0.5, 2.25], [1, 1], 2.25),
    ],
)
def test_each_form_of_log_is_read(tmp_path, text, times, counts, end):
    (log,) = load_logs(make_folder(tmp_path, {"corpus/index.csv": INDEX, "corpus/log.csv": text}))
    assert (log.times.tolist(), log.counts.tolist(), log.end) == (times, counts, end)


def test_a_release_is_picked_out_of_a_tracker_and_loose_logs_come_last(tmp_path):
    files = {
        "corpus/index.csv": "file,project,group,release,released,observed_until\n"
        "bugs.csv,yarn,tracker,2.0,2026-03-02,2026-03-11\n",
        "corpus/bugs.csv": "created,resolved,release\n"
        "2026-01-01,,1.0\n2026-03-01,2026-03-05,2.0\n2026-03-04,,2.0\n",
        "musa-sys1g.csv": "time,fault\n1,2\n",
    }
    release, loose = load_logs(make_folder(tmp_path, files))
    assert (release.times.tolist(), release.closed.tolist()) == ([0.5, 3.5], [4, np.inf])
    assert (release.released, release.end, release.family) == (2, 10, "hadoop")
    assert release.cut_at(3).closed.tolist() == [np.inf]
    assert (loose.project, loose.group) == ("musa-sys1", "classic")


@pytest.mark.parametrize(
    ("index", "log", "message"),
    [
        (None, None, "has no corpus/index.csv"),
        ("file,project\nlog.csv,a\n", None, "needs a file, a project and a group"),
        ("file,project,group\nlog.csv,a,other\n", None, "'other' is not classic or"),
        (INDEX, None, "log.csv: No such file"),
        (INDEX, "FT\n", "no rows"),
        (INDEX, "when\n3\n", "none of the columns"),
        (INDEX, "T\n3\n", "no column 'FC'"),
        (INDEX, "FT\nsoon\n", "'soon' in column FT"),
        (INDEX, "FT\n3\n2\n", "not in order"),
        (INDEX, "T,FC\n1,2\n1,3\n", "a period has no length"),
        (INDEX, "T,CFC\n1,5\n2,3\n", "not whole numbers"),
        (INDEX, "created\nMonday\n", "'Monday' is not a date"),
        (INDEX, "created,release\n2026-03-01,1.0\n", "no row has the release ''"),
        (INDEX, "FT\n1\n2\n", "group 'classic' needs logs of 15 or more failures"),
    ],
)
def test_a_bad_folder_gets_one_clear_line(tmp_path, index, log, message):
    files = {"corpus/index.csv": index, "corpus/log.csv": log}
    make_folder(tmp_path, {name: text for name, text in files.items() if text})
    with pytest.raises(SystemExit, match=message) as stop:
        main([str(tmp_path)])
    assert "\n" not in str(stop.value)


def test_cuts_start_after_the_15th_failure_and_stop_when_the_log_goes_quiet():
    log = Log("a", "classic", np.arange(1.0, 21), np.ones(20), end=1000)
    assert cuts_of(log) == pytest.approx([15.75, 25.2])


@pytest.mark.parametrize(("came", "miss"), [(5, 0), (0, np.log(2)), (29, np.log(3))])
def test_a_range_scores_its_width_and_twenty_times_its_miss(came, miss):
    assert interval_score(1, 9, came) == pytest.approx(np.log(5) + 20 * miss)
