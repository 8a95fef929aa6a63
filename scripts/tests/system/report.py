# SPDX-License-Identifier: GPL-2.0-only
"""Counts the results that guest/machine.sh prints."""

import re

from harness import vm
from harness.tally import Tally
from tests.checks import expect


def count(result: vm.Result) -> Tally:
    """The guest's checks, and one more: that it reached its end with a clean log."""
    tally = Tally(len(re.findall(r"(?m)^ok ", result.output)),
                  len(re.findall(r"(?m)^FAIL ", result.output)))
    tally.check("no kernel warning, leak or model violation",
                lambda: expect(result.ok, result.failure()))
    return tally
