# SPDX-License-Identifier: GPL-2.0-only
"""Boots User-mode Linux, in virtual time, to load modules."""

import contextlib
import os
import shutil
import signal
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import debian, host, kernel_log, kernels, modules
from .initramfs import Initramfs

_DEVICE_TREE = "/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; };"
_COMMAND_LINE = ("mem=512M", "time-travel=inf-cpu", "con=null", "con0=null,fd:1", "console=tty",
                 "loglevel=7", "printk.devkmsg=on", "kasan_multi_shot",
                 # This kernel saves only the SSE registers, so its programs must use no others.
                 "GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX,-AVX2,-AVX512F,-AVX512VL,"
                 "-AVX_Fast_Unaligned_Load")
_FINISHED = "uml-init: finished"
_running: set[int] = set()


@dataclass
class Result:
    log: str
    problems: list[str]


def _stop(group: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(group, signal.SIGKILL)


def stop_all() -> None:
    """End the kernels that other threads are running."""
    for group in list(_running):
        _stop(group)


def _boot(command: list[str], log: Path, timeout: float) -> bool:
    """Run the kernel, which is several processes; return whether it ended in time."""
    with log.open("ab") as file:
        # In a session of its own, the scheduler would ignore our niceness.
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=file, stderr=file,
                                   process_group=0)
    _running.add(process.pid)
    try:
        process.wait(timeout)
        return True
    except subprocess.TimeoutExpired:
        return False
    finally:
        _stop(process.pid)
        process.wait()
        _running.discard(process.pid)


def run(load: Sequence[Path], output: Path, arguments: Sequence[str] = (),
        timeout: float = 900) -> Result:
    """Load modules in order, unload them, and look for leaks.

    The output folder is made afresh, and gets kernel.log and the drivers' line counts.
    Arguments go on the kernel's command line, and may be MODULE.PARAMETER=VALUE.
    """
    host.install("device-tree-compiler")
    shutil.rmtree(output, ignore_errors=True)
    output.mkdir(parents=True)
    root = Initramfs(debian.native_architecture(), "uml-init")
    listing = ""
    for module in load:
        name = modules.name(module)
        split = [argument.partition(".") for argument in arguments]
        own = [setting for owner, _, setting in split if owner.replace("-", "_") == name]
        root.add(f"/modules/{name}.ko", module)
        listing += " ".join([name, *own]) + "\n"
    root.add("/modules/order", listing)
    root.add("/etc/output", str(output))

    with host.scratch() as scratch:
        root.write(scratch / "initramfs")
        host.run("dtc", "-o", scratch / "dtb", input=_DEVICE_TREE)
        command = [str(kernels.image(kernels.get("uml"))), *_COMMAND_LINE, f"uml_dir={scratch}",
                   f"initrd={scratch}/initramfs", f"dtb={scratch}/dtb", *arguments]
        in_time = _boot(command, output / "kernel.log", timeout)

    log = (output / "kernel.log").read_text(errors="replace")
    problems = kernel_log.problems(log)
    if _FINISHED not in log:
        reason = "stopped early" if in_time else f"was still running after {timeout:.0f} s"
        problems.append("\n".join([f"the kernel {reason}; its last lines:",
                                   *log.splitlines()[-15:]]))
    return Result(log, problems)
