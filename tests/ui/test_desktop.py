import subprocess

from support.runs import ROOT, real_data


def in_desktop(script, *arguments):
    command = [ROOT / "scripts" / "desktop.sh", ROOT / "tests" / "ui" / script, *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    assert "All steps passed." in done.stdout, done.stdout + done.stderr


def test_the_plugins_life_in_the_real_desktop(tmp_path):
    in_desktop("in_desktop.py", tmp_path)


def test_every_algorithm_again_and_again(tmp_path):
    in_desktop("enduring.py", tmp_path, "5")


def test_the_main_job_again_and_again_on_real_roads(tmp_path):
    in_desktop("enduring.py", tmp_path, "6", real_data("asuncion.gpkg"))
