import json

import pytest

MUSA = ["run", "musa", "b0=100+-10%", "t0=10+-2", "c=5+-10%", "t=200+-5%"]
LOG = "T,FC\n1,24\n2,19\n3,21\n4,14\n5,12\n6,13\n7,7\n8,8\n9,4\n10,5\n11,2\n12,2\n"


def strict(line):
    return json.loads(line, parse_constant=pytest.fail)
