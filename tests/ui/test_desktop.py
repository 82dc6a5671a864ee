import subprocess

from support.runs import ROOT


def test_the_plugins_life_in_the_real_desktop(tmp_path):
    command = [ROOT / "scripts" / "desktop.sh", ROOT / "tests" / "ui" / "in_desktop.py", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert "All steps passed." in done.stdout, done.stderr
