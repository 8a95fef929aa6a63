# SPDX-License-Identifier: GPL-2.0-only
"""Builds and installs with the command lines of other build systems."""

import re
from pathlib import Path

from demo import description
from harness import host, kernels, modules, vm
from installation import deb, install
from tests.checks import equals
from tests.system import board

HERE = Path(__file__).parent
PAGE = host.ROOT / "Documentation/your-product.md"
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


def _example(language: str, containing: str) -> str:
    blocks = re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGE.read_text())
    return next(str(block) for block in blocks if containing in block)


def openwrt(project: Path, root: Path) -> None:
    """The manual's recipe, as it is written."""
    kernel = kernels.get()
    root.mkdir()
    with host.scratch() as top:
        (top / "rules.mk").touch()
        (top / "package.mk").touch()
        (top / "kernel.mk").symlink_to(HERE / "openwrt.make")
        (top / "Makefile").write_text(_example("make", "KernelPackage"))
        host.run("make", f"-j{host.JOBS}", *kernel.variables, f"TOPDIR={top}", f"INCLUDE_DIR={top}",
                 f"LINUX_DIR={kernel.kdir}", f"LINUX_VERSION={kernel.release}",
                 f"PKG_BUILD_DIR={project}/.", f"PACKAGE={root}", f"BOOT_LIST={root}/modules-boot",
                 cwd=top)


def _build(scratch: Path) -> dict[str, list[Path]]:
    """The modules that each system installs.

    The last two share a folder, where kbuild compiles again only if the commands differ.
    """
    for name in "own", "shared":
        deb.copy_project(scratch / name)
    for script in list(scratch.rglob("*.py")):  # These builds must do without Python.
        script.unlink()
    yocto(scratch / "own", scratch / "yocto")
    openwrt(scratch / "shared", scratch / "openwrt")
    for module in list(scratch.glob("shared/**/*.ko")):
        module.unlink()
    buildroot(scratch / "shared", scratch / "buildroot")

    release = kernels.get().release
    installed = {system: list(scratch.glob(f"{system}/lib/modules/{release}/**/*.ko*"))
                 for system in ("yocto", "buildroot")}
    for system, paths in installed.items():
        equals(f"{system}'s modules", sorted(path.name.partition(".")[0] for path in paths),
               sorted(install.modules()))
    return installed | {"openwrt": list(scratch.glob("openwrt/*.ko"))}


def what_they_install_gives_light() -> None:
    with host.scratch() as scratch:
        installed = _build(scratch)
        files: dict[str, Path | str | bytes] = {
            f"/products/{system}/{path.name.removesuffix('.xz')}": modules.contents(path)
            for system, paths in installed.items() for path in paths}
        files |= {"/modules-boot": scratch / "openwrt/modules-boot",
                  "/bin/router.sh": HERE / "router.sh", "/bin/light-all.sh": LIGHT_ALL,
                  "/lib/light.sh": board.GUEST / "light.sh"}
        nodes = _example("dts", "led-boot") + "".join(chip.mixed_node() for chip in board.CHIPS)
        machine = vm.Machine(
            dts=[description.BUSES, board.BUSES, HERE / "router.dts", description.HEADERS + nodes],
            drivers=installed["yocto"], files=files, autoload=False)
        result = machine.run(HERE / "products.sh", show=None)
    # Yocto's and Buildroot's modules each light the router's chip too.
    if not result.ok or result.output.count("passed ") != 2 * (len(board.CHIPS) + 1):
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
