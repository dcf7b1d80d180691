"""Fits the predictor's weights, and prints its figures with whole projects left out."""

import argparse
import sys
from pathlib import Path

import numpy as np

from domain.forecast.predictor.weights import SHIPPED_WEIGHTS, from_record, to_record
from tests.training import fitting, report
from tests.training.examples import check_enough_logs, make_examples
from tests.training.logs import FOLDS, FolderError, folds_of, load_logs
from tests.training.simulation import simulated_corpus

SEED = 1
QUICK_SIZE = 0.001  # of the examples, the steps and the simulated logs of a full run


def main(argv=None):
    parser = _parser()
    arguments = parser.parse_args(argv)
    if arguments.output and not arguments.output.parent.is_dir():  # better now than after training
        parser.error(f"there is no folder {arguments.output.parent} to write to")
    size = 1
    if arguments.quick:
        size = QUICK_SIZE
    try:
        logs = _logs(arguments.folder, size)
        folds = folds_of(logs)
        check_enough_logs(logs, folds)
        examples = make_examples(logs, folds, SEED, size)
    except FolderError as error:
        sys.exit(str(error))

    base = fitting.fit_base(examples, SEED, size)
    final = _as_stored(fitting.fit_rest(base, examples, SEED, size))
    record = to_record(final)
    if _is_shipped(record):
        print("The weights match the shipped ones.")
    else:
        print("The weights differ from the shipped ones.")
    if arguments.output:
        with arguments.output.open("wb") as file:
            np.save(file, record)
        print(f"Written to {arguments.output}.")

    by_fold = [
        _as_stored(fitting.fit_rest(base, examples, SEED, size, left_out=fold))
        for fold in range(FOLDS)
    ]
    report.on_real_logs(logs, folds, by_fold)
    report.on_simulated_logs(final, SEED, size)


def _parser():
    parser = argparse.ArgumentParser(prog="python -m tests.training", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="of logs; without it, simulated ones")
    parser.add_argument("--quick", action="store_true", help="a trial in seconds, of no other use")
    target = parser.add_mutually_exclusive_group()
    target.add_argument("--output", type=Path, metavar="FILE", help="write the weights here")
    target.add_argument(
        "--write",
        action="store_const",
        dest="output",
        const=Path(SHIPPED_WEIGHTS),
        help="replace the shipped weights",
    )
    return parser


def _logs(folder, size):
    if folder is not None:
        return load_logs(folder)
    print("No folder was given, so simulated logs stand in for the real ones.")
    return simulated_corpus(SEED, projects_per_group=max(2, round(50 * size)))


def _as_stored(ensemble):
    """Rounded as the file rounds it, so that the figures are those of what would ship."""
    return from_record(to_record(ensemble), ensemble.feature_names)


def _is_shipped(record):
    shipped = np.load(SHIPPED_WEIGHTS)
    return record.dtype == shipped.dtype and record.tobytes() == shipped.tobytes()


if __name__ == "__main__":
    main()
