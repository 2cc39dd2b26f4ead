#!/usr/bin/env python3
"""Kills and freezes silos at random and takes the storage away, and checks that the results never change.

    tests/Cluster/chaos.py CLI [--seed N] [--kills N]

The seed fixes the faults and the pauses between them. Linux and macOS only.
"""

import argparse
import json
import random
import signal
import sys
import tempfile
import time
from collections import defaultdict

from rig import Rig, tasks_of, until, write_recordings, write_study

SILOS = 2
RECOVERY_LIMIT = 15
OUTAGE = 30


def holder(rig):
    """The living silo that last took the experiment up."""
    return max(rig.living(), key=lambda silo: max((at for at, _ in silo.events("phase Features|goes on here")), default=0))


def first_after(rig, moment, pattern):
    return min((at for silo in rig.silos for at, _ in silo.events(pattern) if at > moment), default=None)


def resumed(rig, moment, sign):
    """When a unit was first begun after the cluster gave this sign of having noticed; or the experiment's end."""
    noticed = first_after(rig, moment, sign)
    begun = [start for silo in rig.silos for _, start, _ in silo.computed() if noticed and start > noticed]
    return min(begun, default=None) or first_after(rig, 0, "phase Done")


def kill_worker(rig):
    moment = time.time()
    next(silo for silo in rig.living() if silo is not holder(rig)).process.kill()
    return until("its unit is taken back", lambda: resumed(rig, moment, "did not answer")) - moment


def kill_holder(rig):
    moment = time.time()
    holder(rig).process.kill()
    return until("the experiment moves", lambda: resumed(rig, moment, "goes on here")) - moment


def kill_all(rig):
    for silo in rig.living():
        silo.process.kill()
    moment = time.time()
    rig.add_silo()
    return until("the experiment is woken", lambda: resumed(rig, moment, "goes on here")) - moment


def freeze_holder(rig):
    moment, silo = time.time(), holder(rig)
    silo.process.send_signal(signal.SIGSTOP)
    taken = until("the experiment moves", lambda: resumed(rig, moment, "goes on here")) - moment
    silo.process.send_signal(signal.SIGCONT)
    until("the frozen silo ends", lambda: silo.process.poll() is not None or first_after(rig, 0, "phase Done"))
    return taken


def stop_storage(rig):
    rig.storage.terminate()
    rig.storage.wait()
    time.sleep(OUTAGE)
    rig.start_storage()
    moment = time.time()
    return until("units are stored again", lambda: resumed(rig, moment, "Computed unit")) - moment


def freeze_storage(rig):
    rig.storage.send_signal(signal.SIGSTOP)
    time.sleep(OUTAGE)
    rig.storage.send_signal(signal.SIGCONT)
    moment = time.time()
    return until("units are stored again", lambda: resumed(rig, moment, "Computed unit")) - moment


def repeated(rig):
    """Units that were begun although they were stored already. Two silos may still work on one at the same time."""
    runs = defaultdict(list)
    for unit, started, ended in (run for silo in rig.silos for run in silo.computed()):
        runs[unit].append((started, ended))
    return [unit for unit, spans in runs.items() if max(start for start, _ in spans) > min(end for _, end in spans) + 1]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cli")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--kills", type=int, default=20)
    args = parser.parse_args()
    chance = random.Random(args.seed)
    faults = chance.choices([kill_worker, kill_holder, kill_all], [2, 2, 1], k=args.kills)
    faults += [freeze_holder, stop_storage, freeze_storage]
    chance.shuffle(faults)

    times, wrong = defaultdict(list), []
    with tempfile.TemporaryDirectory() as folder, Rig(args.cli, folder, on_disk=True) as rig:
        source = {"recordings": str(write_recordings(rig.folder / "data", 200, 1000))}
        study = write_study(rig.folder / "study.yaml", source, [{"mlp": {"hidden": list(range(40, 70)), "epochs": 3000}}])
        expected = tasks_of(rig.run("run", study, "--json", "--workspace", rig.folder / "workspace"))
        while faults:
            rig.new_cluster()
            for _ in range(SILOS):
                rig.add_silo()
            experiment = rig.run("run", study, "--detach")
            until("the sweep has begun", lambda: all(silo.computed() for silo in rig.living()))
            while faults:
                time.sleep(chance.uniform(0.3, 1.5))
                status = json.loads(rig.run("status", experiment, "--json"))
                if status["total"] - status["done"] < 30:
                    break
                fault = faults.pop()
                times[fault.__name__].append(fault(rig))
                print(f"{fault.__name__}: work went on after {times[fault.__name__][-1]:.1f} s", flush=True)
                while len(rig.living()) < SILOS:
                    rig.add_silo()
            until("the experiment ends by itself", lambda: first_after(rig, 0, "phase (Done|Failed)"), limit=900)
            same = tasks_of(rig.run("results", experiment, "--json")) == expected
            print(f"experiment {experiment}: same bytes {same}, finished units computed again {len(repeated(rig))}", flush=True)
            wrong += [experiment] if not same or repeated(rig) else []

    for name, seconds in sorted(times.items()):
        print(f"{name:15} {len(seconds):3} times, median {sorted(seconds)[len(seconds) // 2]:.1f} s, longest {max(seconds):.1f} s")
    slow = [name for name in ("kill_worker", "kill_holder") if max(times[name], default=0) > RECOVERY_LIMIT]
    sys.exit(f"wrong: {wrong}; slower than {RECOVERY_LIMIT} s: {slow}" if wrong or slow else 0)


if __name__ == "__main__":
    main()
