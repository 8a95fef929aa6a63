# SPDX-License-Identifier: GPL-2.0-only
"""Commit each kind of fault on purpose, and check that the runners notice."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

from harness import host, kernels, ktap, modules, uml, vm
from harness.tally import Tally

from . import guards, steps

# The faults of kunit/canary/, and what each report must contain.
KERNEL_FAULTS = {
    "none": "",
    "expectation": "canary.commit_fault.expectation",
    "warning": "WARNING:",
    "use-after-free": "KASAN: slab-use-after-free",
    "shift": "UBSAN: shift-out-of-bounds",
    "leak": "unreferenced object",
    "lock-order": "circular locking dependency",
    "atomic-sleep": "sleeping function called from invalid context",
    "pending-work": "ODEBUG: free active",
    "crash": "(no result)",
    "hang": "still running",
}

BARE_CHIP = """/ {
    aliases { i2c1 = &bus; };
    bus: i2c {
        compatible = "issi,emulated-i2c";
        #address-cells = <1>;
        #size-cells = <0>;
        chip@6c { compatible = "issi,is31fl3209"; reg = <0x6c>; };
    };
};"""

GUEST_FAULTS = {
    "true": "",
    "exit 3": "status 3",
    "modprobe i2c-dev && i2cset -y 1 0x6c 0xf0 1": "VIOLATION",
    "echo 1 >/proc/sys/kernel/sysrq; echo c >/proc/sysrq-trigger": "Kernel panic",
    "poweroff -f": "stopped before",
    "sleep 1000": "still running",
}


def in_uml(fault: str, timeout: float) -> str:
    canary = modules.folder(kernels.get("uml")) / "kunit/canary/canary.ko"
    result = uml.run([canary], host.BUILD / "canary" / fault, [f"canary.fault={fault}"], timeout)
    cases = ktap.parse(result.log)
    failures = [case.name for case in cases if case.outcome == "failed"]
    if len(cases) != len(KERNEL_FAULTS):
        failures.append(f"{len(cases)} results")
    return "\n".join(failures + result.problems)


def in_qemu(script: str, timeout: float) -> str:
    machine = vm.Machine(dts=[BARE_CHIP], drivers=[], timeout=timeout)
    return machine.run(script, show=None).failure()


def compare(report: str, expected: str) -> None:
    if expected not in report or (report and not expected):
        raise host.Error(f"expected {expected or 'no report'!r}, got:\n{report}")


def main() -> int:
    modules.tests(kernels.get("uml"), ["canary"])
    tally = Tally()
    guards.check(tally)
    steps.check(tally)
    with ThreadPoolExecutor(host.JOBS) as pool:
        runs = [(fault, expected,
                 pool.submit(boot, fault, 3 if expected == "still running" else 300))
                for boot, faults in ((in_uml, KERNEL_FAULTS), (in_qemu, GUEST_FAULTS))
                for fault, expected in faults.items()]
        for fault, expected, report in runs:
            tally.check(f"the verdict on '{fault}'", partial(compare, report.result(), expected))
    return tally.close()


if __name__ == "__main__":
    host.main(main)
