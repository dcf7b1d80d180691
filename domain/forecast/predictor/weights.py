"""The file that holds a fitted ensemble. `python -m tests.training FOLDER --write` replaces it.

It is one numpy record with named fields: the names of the features, and arrays of half-precision
numbers. Unlike an .npz file, it loads without the slow import of zipfile.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from domain.forecast.predictor.ensemble import LINEAR_FEATURES, Ensemble, Networks

# weights.npy, beside this file. A plain string, as the domain does not import pathlib.
SHIPPED_WEIGHTS = __file__.rpartition(".")[0] + ".npy"


def load_ensemble(path: str, feature_names: tuple[str, ...]) -> Ensemble:
    """Raises ValueError if the weights were fitted to other features than these, in this order."""
    return from_record(np.load(path), feature_names)


def from_record(record: NDArray[Any], feature_names: tuple[str, ...]) -> Ensemble:
    _check_names(record["feature_names"], feature_names)
    _check_names(record["linear_feature_names"], LINEAR_FEATURES)

    def networks(name: str) -> Networks:
        layers = [field for field in record.dtype.names or () if field.startswith(f"{name}_layer")]
        return tuple(record[layer].astype(float) for layer in layers)

    return Ensemble(
        feature_names=feature_names,
        feature_limits=record["feature_limits"].astype(float),
        gating=networks("gating"),
        simulated=networks("simulated"),
        dated=networks("dated"),
        linear=record["linear"].astype(float),
    )


def to_record(ensemble: Ensemble) -> NDArray[Any]:
    """What `np.save` writes to the file."""
    fields = {
        "feature_names": np.array(ensemble.feature_names, "S"),
        "linear_feature_names": np.array(LINEAR_FEATURES, "S"),
        "feature_limits": ensemble.feature_limits.astype("<f2"),
        "linear": ensemble.linear.astype("<f2"),
    }
    networks = {"gating": ensemble.gating, "simulated": ensemble.simulated, "dated": ensemble.dated}
    for name, layers in networks.items():
        for number, layer in enumerate(layers, 1):
            fields[f"{name}_layer_{number}"] = layer.astype("<f2")
    layout = [(name, array.dtype, array.shape) for name, array in fields.items()]
    return np.array(tuple(fields.values()), layout)


def _check_names(stored: NDArray[np.bytes_], wanted: tuple[str, ...]) -> None:
    fitted = tuple(name.decode() for name in stored)
    if fitted != wanted:
        difference = ", ".join(sorted(set(fitted) ^ set(wanted))) or "their order"
        raise ValueError(
            f"the predictor's weights were fitted to other features (they differ in {difference}):"
            " train them again with `python -m tests.training FOLDER --write`"
        )
