#!/usr/bin/python3
"""Times biosweep and its peers side by side, as whole processes. Nothing else should be running.

    compare.py CLI DATA [CASE...]

DATA holds the folders needle-emg, mitdb, svdb, myo-armband and uci-gestures, each with its recordings.csv. The Python that runs this
needs scikit-learn, pandas and PyYAML, and the case `forest` needs R with ranger.
"""

import argparse
import itertools
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

HERE = Path(__file__).resolve().parent
SWEEPS = ["needle", "needle-all-methods", "beats-inter-patient", "beats-within", "beats-knn"]
SWEEPS += ["armband-sessions", "labelled-column", "beats-context"]


def measure(*command, **variables):
    """Seconds, and peak megabytes."""
    env = {name: value for name, value in os.environ.items() if not name.startswith("BIOSWEEP_")} | variables
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), env=env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def peer_says(*args):
    return float(subprocess.check_output([sys.executable, "-B", HERE / "reference/peers.py", *args]))


def cold(cli, study):
    """The best of three runs, each on an empty workspace."""
    runs = []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as workspace:
            runs.append(measure(cli, "run", study, "--json", "--workspace", workspace))
    return min(seconds for seconds, _ in runs), max(memory for _, memory in runs)


def without_sharing(path):
    """The same trials, each as a model of its own, so that no work is shared across a grid."""
    study = yaml.safe_load(path.read_text())
    study["models"] = [
        {model: dict(zip(grid, point))}
        for entry in study["models"]
        for model, grid in entry.items()
        for point in itertools.product(*(values if isinstance(values, list) else [values] for values in grid.values()))
    ]
    unshared = path.with_name(f"unshared-{path.name}")
    unshared.write_text(json.dumps(study))
    return unshared


def sweep(cli, folder, name):
    study = folder / f"studies/{name}.yaml"
    (ours, memory), (unshared, _) = cold(cli, study), cold(cli, without_sharing(study))
    peer, _ = measure(sys.executable, "-B", HERE / "reference/study.py", study)
    return peer, ours, f"{peer / unshared:.1f}x without sharing, {memory:.0f} MB"


def features(cli, folder, _):
    peer = peer_says("features", folder)
    long, short = (
        min(measure(cli, "features", folder / file, "--window", 60, "--json", DOTNET_PROCESSOR_COUNT="1")[0] for _ in range(3))
        for file in ("long.wav", "short.wav")
    )
    return peer, long - short, "one core"


def forest(cli, folder, _):
    study = folder / "studies/beats-forest.yaml"
    runs = [measure(cli, "run", study, "--seed", seed, "--json", "--workspace", folder / "workspace") for seed in (1, 2, 3)]
    return peer_says("forest", study), min(runs[1:])[0], f"features cached, {max(memory for _, memory in runs):.0f} MB"


def main():
    cases = {name: sweep for name in SWEEPS} | {"features": features, "forest": forest}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cli", type=Path)
    parser.add_argument("data", type=Path)
    parser.add_argument("cases", nargs="*", help=", ".join(cases))
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        shutil.copytree(HERE / "studies", folder / "studies")
        (folder / "data").symlink_to(args.data.resolve())
        for name in args.cases or cases:
            peer, ours, note = cases[name](args.cli.resolve(), folder, name)
            print(f"{name:20} {peer:6.2f} s / {ours:5.2f} s = {peer / ours:4.1f}x  ({note})", flush=True)


if __name__ == "__main__":
    main()
