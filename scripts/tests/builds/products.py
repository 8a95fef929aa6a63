# SPDX-License-Identifier: GPL-2.0-only
"""Builds and installs with the command lines of other build systems."""

from collections.abc import Callable
from pathlib import Path

from demo import description
from harness import host, kernels, vm
from installation import deb, install
from tests.checks import equals
from tests.system import board

LIGHT_ALL = host.ROOT / "scripts/tests/manual/light-all.sh"


def yocto(project: Path, root: Path) -> None:
    """The kernel's source and its build folder are apart, as the two packages of headers are."""
    kernel = kernels.get()
    source = kernel.include.parent
    settings = dict(variable.split("=") for variable in kernel.variables)
    make = ["make", f"-j{host.JOBS}", f"KERNEL_SRC={source}", f"O={kernel.kdir}",
            "CONFIG_DEBUG_INFO_BTF_MODULES="]
    environment = host.environment() | settings | {"KCFLAGS": "-g0"}
    host.run(*make, f"KERNEL_PATH={source}", f"KERNEL_VERSION={kernel.release}",
             f"CC={settings['CROSS_COMPILE']}gcc", cwd=project, env=environment)
    equals("Module.symvers is where Yocto looks", (project / "Module.symvers").exists(), True)
    host.run(*make, "DEPMOD=echo", f"MODLIB={root}/lib/modules/{kernel.release}",
             "modules_install", cwd=project, env=environment)


def buildroot(project: Path, root: Path) -> None:
    for target in "modules", "modules_install":
        host.run(*kernels.get().make(), f"INSTALL_MOD_PATH={root}", "INSTALL_MOD_STRIP=1",
                 f"PWD={project}/.", f"M={project}/.", "KCFLAGS=-g0", target)


def every_chip_lights(build_system: Callable[[Path, Path], None]) -> None:
    with host.scratch() as scratch:
        deb.copy_project(project := scratch / "project")
        for script in project.rglob("*.py"):  # These builds must do without Python.
            script.unlink()
        build_system(project, scratch / "root")
        installed = list(scratch.glob(f"root/lib/modules/{kernels.get().release}/**/*.ko*"))
        equals("modules", sorted(path.name.partition(".")[0] for path in installed),
               sorted(install.modules()))
        nodes = "".join(chip.mixed_node() for chip in board.CHIPS)
        machine = vm.Machine(dts=[description.BUSES, board.BUSES, description.HEADERS + nodes],
                             drivers=installed)
        result = machine.run(LIGHT_ALL, show=None)
    if not result.ok or result.output.count("passed ") != len(board.CHIPS):
        raise host.Error(result.output + result.failure())


def the_python_module_goes_where_python_looks() -> None:
    """A virtual environment is laid out as Python is on other systems than Debian."""
    with host.scratch() as scratch:
        host.install("device-tree-compiler")
        host.run("/usr/bin/python3", "-m", "venv", "--without-pip", scratch)
        python = scratch / "bin/python3"
        host.run(python, "-Bm", "installation.install", "install", "--destdir", scratch / "root",
                 cwd=host.ROOT / "scripts")
        host.run("cp", "-r", f"{scratch}/root{scratch}/.", scratch)
        host.run(python, "-c", "import importlib.util as util; assert util.find_spec('issi_leds')",
                 cwd=scratch)


def destdir_installs_nothing_on_the_host() -> None:
    with host.scratch() as scratch:
        result = host.attempt("/usr/bin/python3", "-Bm", "installation.install", "install",
                              "--destdir", scratch, cwd=host.ROOT / "scripts", env={"PATH": ""})
        equals("without dtc", result.stdout.partition(";")[0], "error: dtc is missing")
