"""The file of weights, and the names that tie it to the features."""

from pathlib import Path

import numpy as np
import pytest

from domain.forecast.predictor.ensemble import LINEAR_FEATURES
from domain.forecast.predictor.features import features_of
from domain.forecast.predictor.weights import SHIPPED_WEIGHTS, from_record, load_ensemble, to_record
from tests.domain.forecast.predictor.made_logs import ODD

NAMES = tuple(features_of(ODD["a decay"]).values)


def test_every_log_has_the_same_finite_features():
    assert set(LINEAR_FEATURES) < set(NAMES)
    for log in ODD.values():
        values = features_of(log).values
        assert tuple(values) == NAMES
        assert np.isfinite(list(values.values())).all()


def test_loading_and_saving_changes_no_byte(tmp_path):
    np.save(tmp_path / "copy.npy", to_record(load_ensemble(SHIPPED_WEIGHTS, NAMES)))
    assert (tmp_path / "copy.npy").read_bytes() == Path(SHIPPED_WEIGHTS).read_bytes()


@pytest.mark.parametrize(
    ("names", "named"),
    [((*NAMES, "day_of_week"), "day_of_week"), (NAMES[1:], NAMES[0]), (NAMES[::-1], "their order")],
    ids=["added", "removed", "reordered"],
)
def test_weights_for_other_features_are_refused(names, named):
    with pytest.raises(ValueError, match=f"differ in {named}.*train them again"):
        load_ensemble(SHIPPED_WEIGHTS, names)


def test_weights_for_other_linear_features_are_refused():
    record = np.load(SHIPPED_WEIGHTS)
    record["linear_feature_names"][0] = b"asinh_slope"
    with pytest.raises(ValueError, match="differ in asinh_slope"):
        from_record(record, NAMES)
