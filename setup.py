"""Maps the three source folders onto one package, and compiles the scanner where it can."""

import os

from Cython.Build import cythonize
from setuptools import Extension, find_namespace_packages, setup

COMPILED = ("scanner", "kernels", "count_kernels")
CHECK_BOUNDS = bool(os.environ.get("ALNLINT_CHECK_BOUNDS"))
# Without a compiler, the same files run interpreted. A wheel for others must not be built that way.
MUST_COMPILE = bool(os.environ.get("ALNLINT_MUST_COMPILE"))

extensions = cythonize(
    [
        Extension(
            f"alnlint.scanning.{name}",
            [f"linter/alnlint/scanning/{name}.py"],
            extra_compile_args=[] if os.name == "nt" else ["-O3", "-g0"],
        )
        for name in COMPILED
    ],
    build_dir="build/checked" if CHECK_BOUNDS else "build/unchecked",
    include_path=["linter"],
    force=True,  # Cython would not notice a change in memory.pxd
    compiler_directives={
        "language_level": 3,
        "annotation_typing": False,  # C types come from the .pxd; annotations are for mypy
        "boundscheck": CHECK_BOUNDS,
        "wraparound": False,
        "initializedcheck": False,
        "cdivision": True,
    },
)
for extension in extensions:
    extension.optional = not MUST_COMPILE

setup(
    package_dir={
        "alnlint": "linter/alnlint",
        "alnlint.rules": "rules",
        "alnlint.grammars": "grammars",
    },
    # With the folders of profiles and templates, which setuptools takes for packages too.
    packages=[
        *find_namespace_packages("linter"),
        "alnlint.grammars",
        "alnlint.rules",
        *(f"alnlint.rules.{name}" for name in find_namespace_packages("rules")),
    ],
    package_data={"": ["*.lark", "*.pxd", "py.typed", "*.toml", "*.html", "*.css", "*.js"]},
    ext_modules=extensions,
)
