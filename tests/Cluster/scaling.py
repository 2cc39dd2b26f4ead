#!/usr/bin/env python3
"""Measures a cluster on an S3 server and Redis, and prints the tables of "Scale" in docs/cluster.md.
Nothing else should be running.

    tests/Cluster/scaling.py CLI [PART...] [--counts N...]

    silos        a sweep on one silo of one slot, then on two
    units        what a unit with next to no work costs
    membership   what Redis spends on the list of 100 silos
    recordings   a study of 1,000, 10,000 and 100,000 short recordings, on one silo of two slots
"""

import argparse
import subprocess
import tempfile
import time

from rig import Rig, tasks_of, write_recordings, write_study


def row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def timed(rig, *args):
    start = time.perf_counter()
    output = rig.run(*args)
    return time.perf_counter() - start, output


def cluster_with(rig, manifest, count, slots):
    rig.new_cluster()
    rig.run("upload", manifest, "--dataset", "noise")
    return [rig.add_silo(slots) for _ in range(count)]


def silos(rig):
    manifest = write_recordings(rig.folder / "sweep", 40, 5000)
    models = [{"mlp": {"hidden": list(range(40, 52)), "epochs": 10_000}}]
    study = write_study(rig.folder / "study.yaml", {"dataset": "noise"}, models, signal={"window": 1})
    runs = []
    for count in (1, 2):
        cluster_with(rig, manifest, count, slots=1)
        runs.append(timed(rig, "run", study, "--json"))
    (one, first), (two, second) = runs
    assert tasks_of(first) == tasks_of(second), "Two silos gave other results than one."
    row("A sweep on one silo of one slot, then on two", f"{one:.1f} s and {two:.1f} s: {one / two:.1f} times as fast")


def units(rig):
    silo = cluster_with(rig, write_recordings(rig.folder / "units", 200, 500), 1, slots=1)[0]
    models = [{"mlp": {"hidden": list(range(1, 101)), "epochs": 1}}]
    rig.run("run", write_study(rig.folder / "study.yaml", {"dataset": "noise"}, models), "--json")
    computed = silo.computed()
    span, fitting = computed[-1][2] - computed[0][1], sum(end - start for _, start, end in computed)
    row("What a unit costs beyond fitting", f"{1000 * (span - fitting) / len(computed):.1f} ms")


def membership(rig):
    """A real silo's row, a hundred times over."""

    def redis(program, *args):
        return subprocess.check_output([program, "-p", str(rig.servers.redis_port), *args], text=True).strip()

    rig.new_cluster()
    rig.add_silo()
    entry = max(redis("redis-cli", "hvals", f"biosweep/members/bucket-{rig.clusters}").splitlines(), key=len)
    redis("redis-cli", "hset", "hundred", *(part for i in range(100) for part in (f"silo-{i}", entry)))
    rate = float(redis("redis-benchmark", "-c", "1", "-n", "2000", "--csv", "hgetall", "hundred").splitlines()[1].split('"')[3])
    row("A silo's entry in Redis, and reading 100 of them", f"{len(entry)} bytes, {1000 / rate:.2f} ms")


def recordings(rig):
    study = write_study(rig.folder / "study.yaml", {"dataset": "noise"}, ["lda"])
    heading("Recordings", "Upload", "First study", "The same again", "The silo's peak memory")
    for count in rig.counts:
        manifest = write_recordings(rig.folder / str(count), count, 500)
        rig.new_cluster()
        upload = timed(rig, "upload", manifest, "--dataset", "noise")[0]
        silo = rig.add_silo(slots=2)
        first, again = (timed(rig, "run", study, "--json")[0] for _ in range(2))
        row(f"{count:,}", *(f"{seconds:.1f} s" for seconds in (upload, first, again)), f"{silo.memory('VmHWM'):.0f} MB")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (silos, units, membership, recordings)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cli")
    parser.add_argument("parts", nargs="*", type=lambda name: parts.get(name) or parser.error(f"There is no part {name}."))
    parser.add_argument("--counts", nargs="+", type=int, default=[1_000, 10_000, 100_000])
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Rig(args.cli, folder, "s3") as rig:
        rig.counts = args.counts
        heading("Measured", "Result")
        for part in args.parts or parts.values():
            part(rig)
