import os
import re
import shutil
import subprocess
import sys
import venv
import zipfile

import bellows
from processes import PROJECT

USE = """
import bellows, importlib.metadata, os, sys
assert bellows.__file__.startswith(sys.prefix)
assert not importlib.metadata.requires("bellows")
best = bellows.solve([("a", "b"), ("b", "c")], {"a": 3, "b": 5, "c": 4})
print(sorted(best.vertices), best.weight, best.optimal)
"""


def run(*command, folder, without=(), **added):
    kept = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", *without)}
    return subprocess.run(
        command, cwd=folder, env=kept | added, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def assert_installs_and_runs(requirement, folder):
    """Pip is the one of the tests, since putting another into the environment takes seconds."""
    venv.create(folder / "venv", symlinks=True)
    python = folder / "venv" / "bin" / "python"
    pip = sys.executable, "-m", "pip", "--python", python
    flags = "--no-index", "--no-cache-dir"
    run(*pip, "install", *flags, requirement, folder=folder, without=["BELLOWS_JAR"])
    only_java = folder / "only-java"
    only_java.mkdir()
    (only_java / "java").symlink_to(shutil.which("java"))
    out = run(python, "-c", USE, folder=folder, without=["BELLOWS_JAR"], PATH=str(only_java))
    assert out == "['a', 'c'] 7 True\n"


def test_the_wheel_is_small_has_its_licences_and_needs_only_java(tmp_path):
    # By way of the source distribution, as `python -m build` goes.
    build = "import bellows_backend; print(bellows_backend.build_sdist('.'))"
    sdist = run(sys.executable, "-c", build, folder=tmp_path, PYTHONPATH=str(PROJECT / "backend"))
    pip = sys.executable, "-m", "pip", "wheel", "--no-index", "--no-cache-dir"
    run(*pip, f"./{sdist.strip()}", folder=tmp_path, without=["BELLOWS_JAR"])
    (wheel,) = tmp_path.glob("*.whl")
    assert wheel.stat().st_size < 6_000_000
    with zipfile.ZipFile(wheel) as files, zipfile.ZipFile(files.open("bellows/bellows.jar")) as jar:
        assert "bellows/py.typed" in files.namelist()
        assert not [name for name in jar.namelist() if re.search("kafka|com/google", name)]
        texts = b"".join(files.read(name) for name in files.namelist() if "/licenses/" in name)
    for owner in (b"MIT License", b"Apache Commons Compress", b"Apache Commons IO", b"QOS.ch"):
        assert owner in texts
    assert_installs_and_runs(wheel, tmp_path)


def test_a_git_url_builds_its_own_jar(tmp_path):
    # A repository of the files as they are now, whether or not they are committed.
    repository = tmp_path / "repository"
    root, built = PROJECT.parent, shutil.ignore_patterns("target", "node_modules", ".*", "*venv")
    for folder in (PROJECT, root / ".mvn", *(pom.parent for pom in root.glob("*/pom.xml"))):
        shutil.copytree(folder, repository / folder.name, ignore=built)
    for name in ("pom.xml", "LICENSE", ".gitignore"):
        shutil.copy(root / name, repository)
    git = "git", "-c", "user.name=test", "-c", "user.email=test@example.com"
    for command in ("init -q", "add .", "commit -q --no-gpg-sign --no-verify -m all"):
        run(*git, *command.split(), folder=repository, without=["GIT_DIR", "GIT_INDEX_FILE"])
    assert_installs_and_runs(f"git+{repository.as_uri()}#subdirectory=python", tmp_path)


def test_the_version_is_that_of_the_jar():
    with zipfile.ZipFile(os.environ["BELLOWS_JAR"]) as jar:
        build = jar.read("dev/bellows/core/internal/io/build.properties").decode()
    assert f"version={bellows.__version__}" in build.split()
