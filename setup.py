"""Builds the C library with its own Makefile, and puts it inside the Python package."""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithMake(build_ext):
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
    ext_modules=[Extension("gsf._libgsf", sources=[])],
    cmdclass={"build_ext": BuildWithMake},
)
