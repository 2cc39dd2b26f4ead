#!/usr/bin/env python3
"""Measures how a cluster scales, as ratios within one run. Nothing else should be running.

    tests/Cluster/scaling.py CLI silos        two silos of one slot against one, on a sweep of a minute or more
    tests/Cluster/scaling.py CLI recordings   10,000 short recordings against 1,000, on a folder
    tests/Cluster/scaling.py CLI memory       the same on Azurite, with the silo's memory; half an hour
    tests/Cluster/scaling.py CLI units        what a unit with next to no work costs
"""

import argparse
import tempfile
import time

from rig import Rig, tasks_of, write_recordings, write_study


def timed(rig, *args):
    start = time.perf_counter()
    output = rig.run(*args)
    return time.perf_counter() - start, output


def cluster_with(rig, manifest, count, slots):
    rig.new_cluster()
    rig.run("upload", manifest, "--dataset", "noise")
    return [rig.add_silo(slots) for _ in range(count)]


def silos(rig):
    manifest = write_recordings(rig.folder / "data", 40, 5000)
    models = [{"mlp": {"hidden": list(range(40, 100)), "epochs": 10_000}}]
    study = write_study(rig.folder / "study.yaml", {"dataset": "noise"}, models, signal={"window": 1})
    results = []
    for count in (1, 2):
        started = cluster_with(rig, manifest, count, slots=1)
        seconds, output = timed(rig, "run", study, "--json")
        results.append((seconds, tasks_of(output)))
        fitting = [round(sum(end - start for _, start, end in silo.computed()), 1) for silo in started]
        print(f"{count} silo(s): {seconds:.1f} s, of which each spent {fitting} s fitting", flush=True)
    print(f"ratio {results[0][0] / results[1][0]:.2f}, same bytes {results[0][1] == results[1][1]}")


def noise_study(rig, low):
    """Each band is a new recipe, so every recording comes and goes again."""
    return write_study(rig.folder / "study.yaml", {"dataset": "noise"}, [{"forest": {"trees": 20}}], signal={"band": [low, 400]})


def recordings(rig):
    seconds = {}
    for count in (1_000, 10_000):
        workspace = ["--workspace", rig.folder / f"workspace-{count}"]
        rig.run("upload", write_recordings(rig.folder / str(count), count, 500), "--dataset", "noise", *workspace)
        seconds[count] = min(timed(rig, "run", noise_study(rig, low), "--json", *workspace)[0] for low in (10, 20, 30))
        print(f"{count} recordings: {seconds[count]:.1f} s", flush=True)
    print(f"ratio {seconds[10_000] / seconds[1_000]:.1f}")


def memory(rig):
    for count in (1_000, 10_000):
        silo = cluster_with(rig, write_recordings(rig.folder / str(count), count, 500), 1, slots=2)[0]
        for low in (10, 20, 30):
            took = timed(rig, "run", noise_study(rig, low), "--json")[0]
            print(f"{count} recordings: {took:.1f} s, silo holds {silo.memory():.0f} MB, peak {silo.memory('VmHWM'):.0f} MB", flush=True)


def units(rig):
    manifest = write_recordings(rig.folder / "data", 200, 500)
    silo = cluster_with(rig, manifest, 1, slots=1)[0]
    study = write_study(rig.folder / "study.yaml", {"dataset": "noise"}, [{"mlp": {"hidden": list(range(1, 6)), "epochs": 1}}], split={"by": "subject"})
    rig.run("run", study, "--json")
    computed = silo.computed()
    span, fitting = computed[-1][2] - computed[0][1], sum(end - start for _, start, end in computed)
    print(f"{len(computed)} units on one slot: {1000 * (span - fitting) / len(computed):.1f} ms each beyond fitting")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (silos, recordings, memory, units)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cli")
    parser.add_argument("part", choices=parts)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Rig(args.cli, folder) as rig:
        parts[args.part](rig)
