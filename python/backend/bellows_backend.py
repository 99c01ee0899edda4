"""Builds the wheel for pip (PEP 517 and 660), with nothing but Python and Maven.

The jar is the one that BELLOWS_JAR names, or that a source distribution holds. Otherwise it is
built from the checkout around this folder.
"""

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import tarfile
import tempfile
import zipfile
from pathlib import Path

_PROJECT = Path(__file__).resolve().parent.parent
_PACKAGE = _PROJECT / "src" / "bellows"
_VERSION = re.findall('__version__ = "(.*)"', (_PACKAGE / "__init__.py").read_text("utf-8"))[0]
_NAME = f"bellows-{_VERSION}"

_METADATA = f"""\
Metadata-Version: 2.1
Name: bellows
Version: {_VERSION}
Summary: Maximum weight independent sets, cliques and vertex covers
License: MIT
Classifier: Typing :: Typed
Requires-Python: >=3.10
Requires-External: Java (>=17)
""".encode()

_WHEEL = b"""\
Wheel-Version: 1.0
Generator: bellows_backend
Root-Is-Purelib: true
Tag: py3-none-any
"""


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    files = {f"bellows/{name}": data for name, data in _package().items()}
    with zipfile.ZipFile(io.BytesIO(files["bellows/bellows.jar"])) as jar:
        for name in jar.namelist():
            if re.fullmatch("META-INF/[^/]*(LICENSE|NOTICE)[^/]*", name):
                files[f"{_NAME}.dist-info/licenses/{Path(name).name}"] = jar.read(name)
    return _write_wheel(wheel_directory, files)


def build_editable(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    """Has no jar, so that the package follows the checkout through the `bellows` on the PATH."""
    return _write_wheel(wheel_directory, {"bellows.pth": os.fsencode(_PACKAGE.parent)})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    files = {f"src/bellows/{name}": data for name, data in _package().items()}
    for name in ("pyproject.toml", "backend/bellows_backend.py"):
        files[name] = (_PROJECT / name).read_bytes()
    files["PKG-INFO"] = _METADATA
    with tarfile.open(Path(sdist_directory, f"{_NAME}.tar.gz"), "w:gz") as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(f"{_NAME}/{name}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return f"{_NAME}.tar.gz"


def _package() -> dict[str, bytes]:
    sources = sorted([*_PACKAGE.glob("*.py"), _PACKAGE / "py.typed"])
    return {**{file.name: file.read_bytes() for file in sources}, "bellows.jar": _jar()}


def _jar() -> bytes:
    if named := os.environ.get("BELLOWS_JAR"):
        return Path(named).read_bytes()
    if (_PACKAGE / "bellows.jar").is_file():
        return (_PACKAGE / "bellows.jar").read_bytes()
    root, maven = _PROJECT.parent, shutil.which("mvn")
    if not (root / "pipe" / "pom.xml").is_file():
        raise SystemExit(
            "bellows: the jar is built from the whole checkout, not from python/ alone"
        )
    if maven is None:
        raise SystemExit(
            "bellows: building from source needs a JDK 17 and Maven 3.8, but mvn is not on the "
            "PATH; a wheel needs only a Java runtime"
        )
    # In a copy, so that classes compiled without the lint checks stay out of the checkout.
    with tempfile.TemporaryDirectory() as copy:
        for name in ("pom.xml", "LICENSE"):
            shutil.copy(root / name, copy)
        unused = shutil.ignore_patterns("target", "test", "node_modules")
        for folder in (root / ".mvn", *(pom.parent for pom in root.glob("*/pom.xml"))):
            shutil.copytree(folder, Path(copy, folder.name), ignore=unused)
        flags = "--batch-mode --quiet -Dquick -Pstandalone -Dmaven.test.skip -pl pipe -am package"
        if subprocess.run([maven, *flags.split()], cwd=copy).returncode != 0:
            raise SystemExit("bellows: Maven could not build the jar; its messages are above")
        return Path(copy, "pipe", "target", "bellows-standalone.jar").read_bytes()


def _write_wheel(directory: str, content: dict[str, bytes]) -> str:
    info = f"{_NAME}.dist-info"
    files = {**content, f"{info}/METADATA": _METADATA, f"{info}/WHEEL": _WHEEL}
    record = [f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    wheel = f"{_NAME}-py3-none-any.whl"
    with zipfile.ZipFile(Path(directory, wheel), "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
