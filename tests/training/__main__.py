"""Fits the predictor's constants, and prints its figures with whole projects left out."""

import argparse

from domain.forecast.predictor.network import unpacked
from tests.training import corpus, fitting, packing, scoring
from tests.training.examples import examples

SEED = 1


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="replace the shipped constants")
    write = parser.parse_args().write
    made = examples(SEED)
    base = fitting.base_panel(made, SEED)
    panels = {
        fold: unpacked(packing.packed(fitting.full_panel(base, made, SEED, fold)))
        for fold in (None, *range(corpus.FOLDS))
    }
    source = packing.source(panels[None])
    same = source == packing.FILE.read_text(encoding="utf-8")
    print(f"The constants {'match' if same else 'differ from'} the shipped ones.")
    if write:
        packing.FILE.write_text(source, encoding="utf-8")
    scoring.report(panels, SEED)


if __name__ == "__main__":
    main()
