#!/usr/bin/env python3
"""Makes a workspace in which a release was killed halfway through a sweep, on synthetic noise.

    tests/Fixtures/unfinished.py CLI FOLDER
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Cluster"))
from rig import write_recordings, write_study
from servers import until

cli, folder = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
folder.mkdir()
workspace = folder / "workspace"
models = [{"knn": {"k": [1, 3]}}, {"mlp": {"hidden": [40, 41, 42, 43], "epochs": 30_000}}]
study = write_study(folder / "study.yaml", {"dataset": "noise"}, models, split={"by": "subject", "folds": 2})


def state():
    return next((json.loads(path.read_text())["content"] for path in workspace.glob("platform/states/*")), {})


with tempfile.TemporaryDirectory() as scratch:
    manifest = write_recordings(Path(scratch) / "data", 10, 500)
    subprocess.run([cli, "upload", manifest, "--dataset", "noise", "--site", "north", "--workspace", workspace], check=True)
    shutil.copytree(workspace, Path(scratch) / "undisturbed")
    results = subprocess.check_output([cli, "run", study, "--json", "--workspace", Path(scratch) / "undisturbed"])
    (folder / "expected.json").write_bytes(results)

with subprocess.Popen([cli, "run", study, "--workspace", workspace]) as run:
    until("some units are saved", lambda: state().get("plan") and state()["done"] > 0)
    run.kill()
assert state()["done"] < state()["total"], "It finished too soon."
for hidden in workspace.glob(".*"):
    shutil.rmtree(hidden)
