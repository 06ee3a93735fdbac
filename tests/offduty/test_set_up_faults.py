"""A user's file with one of our names, and a Windows without the Visual C++ runtime."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import offduty
from offduty import __main__, cli, name_clashes
from pipeline import solvers
from tests.support.comparisons import two_nurses

ROOT = Path(__file__).parents[2]
PROBLEM = ROOT / "tests" / "samples" / "problem-1.json"
HERS = "print('her file ran')\nMINE = 7\n"
SOLVE = (
    f"import offduty\nprint(offduty.solve(offduty.read_problem({str(PROBLEM)!r}), 'cbc').status)\n"
)


def python(folder, *arguments, home=ROOT):
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(home)},
        capture_output=True,
        text=True,
    )


def assert_names_the_clash(line, path):
    assert f'{path.resolve()} has the same name as offduty\'s own package "{path.stem}"' in line
    assert f"my_{path.name}" in line


@pytest.mark.parametrize("name", ["pipeline.py", "baselines.py", "ward_model.py", "pipeline"])
def test_her_file_is_named_and_never_run(tmp_path, name):
    hers = tmp_path / name
    if not hers.suffix:
        hers.mkdir()
    (hers if hers.suffix else hers / "__init__.py").write_text(HERS)
    (tmp_path / "script.py").write_text(SOLVE)
    script = python(tmp_path, "script.py")
    assert_names_the_clash(script.stderr.splitlines()[-1], hers)
    command = python(tmp_path, "-m", "offduty", "solve", PROBLEM, "--solver", "cbc")
    assert_names_the_clash(command.stderr, hers)
    assert "Traceback" not in command.stderr
    assert (script.stdout, command.stdout, command.returncode) == ("", "", 2)


def test_her_script_may_be_the_clash(tmp_path):
    (tmp_path / "pipeline.py").write_text(HERS + SOLVE)
    done = python(tmp_path, "pipeline.py")
    assert_names_the_clash(done.stderr.splitlines()[-1], tmp_path / "pipeline.py")
    assert done.stdout == "her file ran\n"


@pytest.mark.parametrize("imports", ["baselines, offduty", "offduty, baselines"])
def test_her_own_import_works_until_we_need_the_name(tmp_path, imports):
    (tmp_path / "baselines.py").write_text(HERS)
    script = f"import {imports}\nprint(baselines.MINE, offduty.example_ward().name)\n{SOLVE}"
    done = python(tmp_path, "-c", script)
    assert done.stdout == f"her file ran\n7 {offduty.example_ward().name}\n"
    assert_names_the_clash(done.stderr.splitlines()[0], tmp_path / "baselines.py")
    assert_names_the_clash(done.stderr.splitlines()[-1], tmp_path / "baselines.py")


def test_there_is_no_false_alarm(tmp_path):
    """In the checkout; beside plain folders, which hide nothing; and laid out as a wheel is."""
    site = tmp_path / "site-packages"
    for name in ("offduty", *name_clashes.PACKAGES):
        (tmp_path / name).mkdir()
        shutil.copytree(ROOT / name, site / name, ignore=shutil.ignore_patterns("__pycache__"))
    for folder, home in ((ROOT, ROOT), (tmp_path, ROOT), (tmp_path, site)):
        done = python(folder, "-c", "import pipeline, offduty; print(offduty.__file__)", home=home)
        assert (done.stderr, Path(done.stdout.strip()).parents[1]) == ("", home)


def test_every_package_of_the_wheel_is_guarded():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    assert set(packages) == {"offduty", *name_clashes.PACKAGES}


@pytest.mark.parametrize(
    "error",
    [
        ImportError("DLL load failed while importing _typeconv: The module could not be found."),
        FileNotFoundError("Could not find module 'abseil_dll.dll' (or one of its dependencies)."),
        OSError("Could not find/load shared object file 'llvmlite.dll' from resource location"),
    ],
)
def test_a_dll_that_will_not_load_gets_the_cure(monkeypatch, capsys, error):
    def fail(*_):
        raise error

    monkeypatch.setattr(solvers, "import_module", fail)
    with pytest.raises(ImportError, match=r"Visual C\+\+ Redistributable"):
        solvers.solve(two_nurses(), "cpsat")
    monkeypatch.setattr(offduty, "import_module", fail)
    with pytest.raises(ImportError, match=r"Visual C\+\+ Redistributable"):
        offduty.schedule(None)
    for command in (fail, lambda: solvers.load_solver("ga")):
        monkeypatch.setattr(cli, "main", command)
        with pytest.raises(SystemExit, match="2"):
            __main__.main()
        message = capsys.readouterr().err
        assert message.count("Redistributable") == 1
        assert str(error) in message


def test_another_import_error_is_left_as_it_is(monkeypatch):
    monkeypatch.setitem(solvers.SOLVERS, "ga", "stage2_ga.gone")
    with pytest.raises(ModuleNotFoundError, match=r"stage2_ga\.gone"):
        solvers.load_solver("ga")
