"""Silos, a hub, an agent and synthetic studies on loopback, for the chaos and scaling scripts."""

import json
import os
import random
import re
import subprocess
import wave
from datetime import datetime
from pathlib import Path

from servers import SERVERS, Processes, free_port


def write_recordings(folder, count, samples, seed=0):
    """Synthetic white noise, one recording for each subject. The two classes differ a little in loudness."""
    folder.mkdir(parents=True)
    noise, lines = random.Random(seed), ["file,subject,label"]

    # Scaling each sample's high byte by a table is quick enough for 100,000 files.
    gains = [bytes(round((byte - 128) * percent / 100) % 256 for byte in range(256)) for percent in range(100)]
    for i in range(count):
        frames = bytearray(noise.randbytes(2 * samples))
        frames[1::2] = frames[1::2].translate(gains[noise.randrange(30, 60) + 10 * (i % 2)])
        with wave.open(str(folder / f"{i}.wav"), "wb") as file:
            file.setparams((1, 2, 1000, samples, "NONE", ""))
            file.writeframes(frames)
        lines.append(f"{i}.wav,s{seed}-{i},{'ab'[i % 2]}")
    (folder / "recordings.csv").write_text("\n".join(lines))
    return folder / "recordings.csv"


def write_study(path, source, models, **more):
    path.write_text(json.dumps({"data": [source], "features": "classic", "select": "none", "models": models, **more}))
    return path


def tasks_of(output):
    """The bytes of `tasks`, as they were printed."""
    start = output.index('"tasks":') + len('"tasks":')
    return output[start : json.JSONDecoder().raw_decode(output, start)[1]]


class Silo:
    def __init__(self, process):
        self.process, self.log = process, process.log

    def events(self, pattern):
        """(time, match) for each line of the log that matches."""
        lines = ((line, re.search(pattern, line)) for line in self.log.read_text().splitlines())
        return [(datetime.fromisoformat(line.split()[0].replace("Z", "+00:00")).timestamp(), m) for line, m in lines if m]

    def computed(self):
        """(unit, started, ended)"""
        return [(m[1], at - float(m[2]), at) for at, m in self.events(r"Computed unit (\w+) .* in ([\d.]+) s")]

    def memory(self, field="VmRSS"):
        """Megabytes; Linux only."""
        return int(re.search(rf"{field}:\s+(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())[1]) / 1024


class Rig(Processes):
    """A cluster on one of SERVERS."""

    def __init__(self, cli, folder, servers):
        super().__init__(folder)
        self.cli, self.kind, self.silos, self.hub, self.agent, self.clusters = Path(cli).resolve(), servers, [], None, None, 0
        self.hub_port = free_port()
        self.plain = {k: v for k, v in os.environ.items() if not k.startswith(("BIOSWEEP_", "OTEL_", "AWS_"))}

    def __enter__(self):
        try:
            self.servers = SERVERS[self.kind](self)
        except BaseException:
            self.__exit__()
            raise
        return self

    def new_cluster(self):
        """Ends the silos, the hub and the agent, and moves to an empty store."""
        for process in filter(None, [self.hub, self.agent, *(silo.process for silo in self.silos)]):
            process.kill()
            process.wait()
        self.silos, self.clusters = [], self.clusters + 1
        self.env = self.plain | self.servers.settings(self.clusters)

    def add_silo(self, slots=1):
        ports = [part for option in ("--port", "--gateway-port", "--health-port") for part in (option, free_port())]
        self.silos.append(Silo(self.start("silo", [self.cli, "silo", "--slots", slots, *ports], self.env, ["The silo is ready"])))
        return self.silos[-1]

    def start_hub(self):
        self.hub = self.start("hub", [self.cli, "serve", "--port", self.hub_port], self.env, ["http://"])

    def person(self, name, *options):
        """The variables of someone new who has a token for the hub, and nothing else."""
        token = self.run("user", "add", name, *options)
        return self.plain | {"BIOSWEEP_SERVER": f"http://127.0.0.1:{self.hub_port}", "BIOSWEEP_TOKEN": token}

    def living(self):
        return [silo for silo in self.silos if silo.process.poll() is None]

    def run(self, *args, env=None):
        done = subprocess.run([self.cli, *map(str, args)], env=env or self.env, text=True, capture_output=True, timeout=1800)
        if done.returncode:
            raise RuntimeError(f"biosweep {args[0]} ended with status {done.returncode}: {done.stderr}")
        return done.stdout.strip()
