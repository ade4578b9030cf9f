"""Builds the C library with its own Makefile, and puts it inside the Python package."""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Tuple

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent


class WheelForAnyPython(bdist_wheel):
    """The library is loaded by ctypes, and uses no symbol of Python's."""

    def get_tag(self) -> Tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


class BuildWithMake(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")) + ".so"

    def build_extension(self, ext: Extension) -> None:
        # A copy keeps this build apart from any configuration of the source tree.
        with tempfile.TemporaryDirectory() as work:
            for name in ("build-aux", "include", "lib"):
                shutil.copytree(ROOT / name, Path(work, name))
            for name in ("Makefile", "configure.ac", "configure"):
                if (ROOT / name).exists():
                    shutil.copy(ROOT / name, work)
            if not (ROOT / "configure").exists() and not shutil.which("autoconf"):
                raise SystemExit("libgsf needs a C compiler, make, autoconf and GSL to be built")
            library = "build/lib/libgsf-bundle.so"
            subprocess.run(["make", f"-j{os.cpu_count() or 1}", library], cwd=work, check=True)
            target = Path(self.get_ext_fullpath(ext.name))
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(Path(work, library), target)


setup(
    version=re.findall(r'#define GSF_VERSION "(.*)"', (ROOT / "include/gsf/core.h").read_text())[0],
    license="GPL-3.0-or-later",
    ext_modules=[Extension("gsf._libgsf", sources=[])],
    cmdclass={"build_ext": BuildWithMake, "bdist_wheel": WheelForAnyPython},
)
