"""Azurite, silo processes and synthetic studies on loopback, for the chaos and scaling scripts."""

import base64
import json
import os
import random
import re
import shutil
import socket
import struct
import subprocess
import time
import wave
from datetime import datetime
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ACCOUNTS = 200


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def until(what, holds, limit=180):
    deadline = time.time() + limit
    while not (found := holds()):
        if time.time() > deadline:
            raise TimeoutError(f"gave up waiting until {what}")
        time.sleep(0.1)
    return found


def install_azurite():
    """Shares the tests' installation."""
    folder, lock = ROOT / "artifacts/azurite", ROOT / "tests/Support/Azurite/package-lock.json"
    stamp = folder / "installed.json"
    if not stamp.exists() or stamp.read_bytes() != lock.read_bytes():
        shutil.copytree(lock.parent, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.cs"))
        subprocess.run(["npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund"], cwd=folder, check=True)
        shutil.copy(lock, stamp)
    return folder / "node_modules/azurite/dist/src/azurite.js"


def write_recordings(folder, count, samples):
    """Synthetic noise of two colours, one recording for each subject."""
    folder.mkdir(parents=True)
    noise, lines = random.Random(1), ["file,subject,label"]
    for i in range(count):
        colour, value, values = 0.3 + 0.1 * (i % 2) + noise.gauss(0, 0.05), 0.0, []
        for _ in range(samples):
            value = colour * value + noise.gauss(0, 1000)
            values.append(int(value))
        with wave.open(str(folder / f"{i}.wav"), "wb") as file:
            file.setparams((1, 2, 1000, 0, "NONE", ""))
            file.writeframes(struct.pack(f"<{samples}h", *values))
        lines.append(f"{i}.wav,s{i},{'ab'[i % 2]}")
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
    def __init__(self, process, log):
        self.process, self.log = process, log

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


class Rig:
    """Ends every process that it started."""

    def __init__(self, cli, folder, on_disk=False):
        self.cli, self.folder, self.on_disk = Path(cli).resolve(), Path(folder), on_disk
        self.ports, self.key = [free_port() for _ in range(3)], base64.b64encode(os.urandom(64)).decode()
        self.processes, self.silos, self.accounts = [], [], 0
        self.env = {k: v for k, v in os.environ.items() if not k.startswith(("BIOSWEEP_", "OTEL_"))}

    def __enter__(self):
        self.start_storage()
        return self

    def __exit__(self, *_):
        for process in self.processes:
            process.kill()
            process.wait()

    def start_storage(self):
        command = ["node", install_azurite(), "--silent", "--skipApiVersionCheck", "--disableTelemetry"]
        command += ["--location", self.folder / "azurite"] if self.on_disk else ["--inMemoryPersistence"]
        for service, port in zip(("blob", "queue", "table"), self.ports):
            command += [f"--{service}Host", "127.0.0.1", f"--{service}Port", str(port)]
        accounts = ";".join(f"account{i}:{self.key}" for i in range(1, ACCOUNTS))
        self.storage = subprocess.Popen(command, env=self.env | {"AZURITE_ACCOUNTS": accounts}, stdout=subprocess.PIPE, text=True)
        self.processes.append(self.storage)
        next(line for line in self.storage.stdout if "Table service is successfully" in line)

    def new_cluster(self):
        """Ends the silos, and moves to an empty account."""
        for silo in self.silos:
            silo.process.kill()
        self.silos, self.accounts = [], self.accounts + 1
        name = f"account{self.accounts}"
        self.env["BIOSWEEP_STORAGE"] = (
            f"DefaultEndpointsProtocol=http;AccountName={name};AccountKey={self.key};"
            f"BlobEndpoint=http://127.0.0.1:{self.ports[0]}/{name};TableEndpoint=http://127.0.0.1:{self.ports[2]}/{name}"
        )

    def add_silo(self, slots=1):
        log = self.folder / f"silo-{len(self.processes)}.log"
        ports = [part for option in ("--port", "--gateway-port", "--health-port") for part in (option, free_port())]
        silo = Silo(self.start("silo", "--slots", slots, *ports, stderr=log.open("w")), log)
        self.silos.append(silo)
        until("the silo is ready", lambda: silo.events("The silo is ready") or silo.process.poll() is not None)
        return silo

    def living(self):
        return [silo for silo in self.silos if silo.process.poll() is None]

    def start(self, *args, **options):
        self.processes.append(subprocess.Popen([self.cli, *map(str, args)], env=self.env, text=True, **options))
        return self.processes[-1]

    def run(self, *args):
        process = self.start(*args, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        output, error = process.communicate(timeout=1800)
        if process.returncode:
            raise RuntimeError(f"biosweep {args[0]} ended with status {process.returncode}: {error}")
        return output.strip()
