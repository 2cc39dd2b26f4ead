#!/usr/bin/env python3
"""Kills silos, the hub, an agent, the storage and Redis, freezes some, and checks that the results never change.

    tests/Cluster/chaos.py CLI [--servers s3|azurite] [--seed N] [--kills N] [--outage S]

The seed fixes the faults and the pauses between them. Linux and macOS only.
"""

import argparse
import json
import random
import signal
import statistics
import sys
import tempfile
import time
from collections import defaultdict

from rig import Rig, tasks_of, write_recordings, write_study
from servers import SERVERS, until

SILOS = 2
RECOVERY_LIMIT = 15
SITES = ("north", "south")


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


def kill_storage(rig):
    return stop_storage(rig, signal.SIGKILL)


def stop_storage(rig, how=signal.SIGTERM):
    rig.servers.storage.send_signal(how)
    rig.servers.storage.wait()
    time.sleep(rig.outage)
    rig.servers.start_storage()
    moment = time.time()
    return until("units are stored again", lambda: resumed(rig, moment, "Computed unit")) - moment


def freeze_storage(rig):
    rig.servers.storage.send_signal(signal.SIGSTOP)
    time.sleep(rig.outage)
    rig.servers.storage.send_signal(signal.SIGCONT)
    moment = time.time()
    return until("units are stored again", lambda: resumed(rig, moment, "Computed unit")) - moment


def kill_redis(rig):
    rig.servers.redis.kill()
    rig.servers.redis.wait()
    time.sleep(rig.outage / 10)
    moment = time.time()
    rig.servers.start_redis()
    until("every silo has joined again", lambda: all(silo.events("is ready")[-1][0] > moment for silo in rig.living()))
    return until("the experiment is woken", lambda: resumed(rig, moment, "goes on here")) - moment


def kill_hub(rig):
    moment = time.time()
    rig.hub.kill()
    rig.hub.wait()
    rig.start_hub()
    return time.time() - moment


def repeated(rig):
    """Units that were begun although they were stored already. Two silos may still work on one at the same time."""
    runs = defaultdict(list)
    for unit, started, ended in (run for silo in rig.silos for run in silo.computed()):
        runs[unit].append((started, ended))
    return [unit for unit, spans in runs.items() if max(start for start, _ in spans) > min(end for _, end in spans) + 1]


def begin(rig, study):
    """A new cluster on which north sends its signals and south keeps them. South's agent is killed while it answers."""
    rig.new_cluster()
    for _ in range(SILOS):
        rig.add_silo()
    rig.start_hub()
    north, south = (rig.person(site, "--role", "contributor", "--site", site) for site in SITES)
    researcher = rig.person("researcher", "--role", "researcher", "--dataset", "noise")
    state = rig.folder / f"agent-{rig.clusters}"
    agent = ["agent", rig.folder / "south", "--dataset", "noise", "--keep-signals", "--quiet-time", 0, "--state", state]
    rig.run("upload", rig.folder / "north", "--dataset", "noise", env=north)
    rig.run(*agent, "--once", env=south)
    experiment = rig.run("run", study, "--detach", env=researcher)

    first = rig.start("agent", [rig.cli, *agent], south)
    until("the agent has taken up a request", lambda: (state / "requests.jsonl").exists())
    first.kill()
    first.wait()
    print(f"kill_agent: the sweep had {'' if first_after(rig, 0, 'phase Sweeping') else 'not '}begun", flush=True)
    rig.agent = rig.start("agent", [rig.cli, *agent], south)
    until("the sweep has begun", lambda: all(silo.computed() for silo in rig.living()))
    return experiment, researcher


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cli")
    parser.add_argument("--servers", choices=SERVERS, default="s3")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--kills", type=int, default=20, help="random kills, beside one fault of each kind")
    parser.add_argument("--outage", type=float, default=30, help="seconds for which the storage is away")
    args = parser.parse_args()
    chance = random.Random(args.seed)
    kills, others = [kill_worker, kill_holder, kill_all, kill_hub], [freeze_holder, stop_storage, freeze_storage]

    # A killed Azurite forgets its last few seconds.
    if args.servers == "s3":
        kills, others = [*kills, kill_redis], [*others, kill_storage]
    faults = chance.choices(kills, k=args.kills) + kills + others
    chance.shuffle(faults)

    times, wrong = defaultdict(list), []
    with tempfile.TemporaryDirectory() as folder, Rig(args.cli, folder, args.servers) as rig:
        rig.outage, embedded = args.outage, ["--workspace", rig.folder / "workspace"]
        for seed, site in enumerate(SITES):
            manifest = write_recordings(rig.folder / site, 100, 1000, seed)
            rig.run("upload", manifest, "--dataset", "noise", "--site", site, *embedded, env=rig.plain)
        models = [{"mlp": {"hidden": list(range(40, 70)), "epochs": 3000}}]
        study = write_study(rig.folder / "study.yaml", {"dataset": "noise"}, models)
        expected = tasks_of(rig.run("run", study, "--json", *embedded, env=rig.plain))
        while faults:
            experiment, researcher = begin(rig, study)
            waiting = rig.start("wait", [rig.cli, "wait", experiment, "--json"], researcher)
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

            # The client that has waited through the hub all along has to get the results too.
            until("the experiment ends by itself", lambda: first_after(rig, 0, "phase (Done|Failed)"), limit=900)
            same = waiting.wait(timeout=120) == 0 and tasks_of(waiting.log.read_text()) == expected
            print(f"experiment {experiment}: same bytes {same}, finished units computed again {len(repeated(rig))}")
            print(rig.run("verify") if same else waiting.log.read_text()[-1000:], flush=True)
            wrong += [experiment] if not same or repeated(rig) else []

    for name, seconds in sorted(times.items()):
        print(f"{name:15} {len(seconds):3} times, median {statistics.median(seconds):.1f} s, longest {max(seconds):.1f} s")
    slow = [name for name in ("kill_worker", "kill_holder") if max(times[name], default=0) > RECOVERY_LIMIT]
    sys.exit(f"wrong: {wrong}; slower than {RECOVERY_LIMIT} s: {slow}" if wrong or slow else 0)


if __name__ == "__main__":
    main()
