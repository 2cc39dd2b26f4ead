"""The servers under a cluster, on loopback: Azurite, or an S3 server and Redis."""

import base64
import itertools
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# Below the ports that the system gives to connections, one of which could take a killed server's port.
PORTS = itertools.count(20_000 + os.getpid() % 20 * 500)


def free_port():
    for port in PORTS:
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
                return port
            except OSError:
                pass


def until(what, holds, limit=180):
    deadline = time.time() + limit
    while not (found := holds()):
        if time.time() > deadline:
            raise TimeoutError(f"gave up waiting until {what}")
        time.sleep(0.1)
    return found


class Processes:
    """Keeps each process's output in a log, and ends them all."""

    def __init__(self, folder):
        self.folder, self.all = Path(folder), []
        signal.signal(signal.SIGTERM, lambda *_: sys.exit("terminated"))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self.all:
            process.kill()
            process.wait()

    def start(self, name, command, env=None, ready=()):
        """If it is given texts, it waits until the log has one."""
        log = self.folder / f"{name}-{len(self.all)}.log"
        with log.open("w") as file:
            process = subprocess.Popen([*map(str, command)], env=env, cwd=self.folder, stdout=file, stderr=subprocess.STDOUT)
        process.log = log
        self.all.append(process)
        until(f"{name} is ready", lambda: not ready or process.poll() is not None or any(t in log.read_text() for t in ready))
        if process.poll() is not None:
            raise RuntimeError(f"{name} did not start: {log.read_text()[-2000:]}")
        return process


class Azurite:
    ACCOUNTS = 200

    def __init__(self, processes):
        self.processes, self.ports = processes, [free_port() for _ in range(3)]
        self.key = base64.b64encode(os.urandom(64)).decode()
        self.start_storage()

    def start_storage(self):
        command = ["node", self.install(), "--silent", "--skipApiVersionCheck", "--disableTelemetry", "--location", "azurite"]
        for service, port in zip(("blob", "queue", "table"), self.ports):
            command += [f"--{service}Host", "127.0.0.1", f"--{service}Port", port]
        accounts = {"AZURITE_ACCOUNTS": ";".join(f"account{i}:{self.key}" for i in range(self.ACCOUNTS))}
        self.storage = self.processes.start("azurite", command, os.environ | accounts, ["Table service is successfully"])

    def settings(self, number):
        """The variables of an empty store."""
        name = f"account{number}"
        return {
            "BIOSWEEP_STORAGE": f"DefaultEndpointsProtocol=http;AccountName={name};AccountKey={self.key};"
            f"BlobEndpoint=http://127.0.0.1:{self.ports[0]}/{name};TableEndpoint=http://127.0.0.1:{self.ports[2]}/{name}"
        }

    @staticmethod
    def install():
        """Shares the tests' installation."""
        folder, lock = ROOT / "artifacts/azurite", ROOT / "tests/Support/Azurite/package-lock.json"
        stamp = folder / "installed.json"
        if not stamp.exists() or stamp.read_bytes() != lock.read_bytes():
            shutil.copytree(lock.parent, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.cs"))
            subprocess.run(["npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund"], cwd=folder, check=True)
            shutil.copy(lock, stamp)
        return folder / "node_modules/azurite/dist/src/azurite.js"


class S3AndRedis:
    def __init__(self, processes):
        # SeaweedFS takes the seven ports after its own.
        self.processes, self.redis_port, self.port = processes, free_port(), [free_port() for _ in range(8)][0]
        self.keys = {"AWS_ACCESS_KEY_ID": "biosweep", "AWS_SECRET_ACCESS_KEY": secrets.token_hex(20)}
        self.start_storage()
        self.start_redis()

    def start_storage(self):
        command = [ROOT / "deploy/s3-server.sh", self.processes.folder / "s3", self.port]
        self.storage = self.processes.start("s3", command, os.environ | self.keys, ["API: http", "Start Seaweed S3 API Server"])

    def start_redis(self):
        """It saves nothing, so it comes back empty."""
        command = ["redis-server", "--bind", "127.0.0.1", "--port", self.redis_port, "--save", ""]
        self.redis = self.processes.start("redis", command, ready=["Ready to accept connections"])

    def settings(self, number):
        """The variables of an empty store."""
        return self.keys | {
            "AWS_ENDPOINT_URL": f"http://127.0.0.1:{self.port}",
            "BIOSWEEP_STORAGE": f"s3://bucket-{number}",
            "BIOSWEEP_MEMBERSHIP": f"redis://127.0.0.1:{self.redis_port}",
        }


SERVERS = {"s3": S3AndRedis, "azurite": Azurite}
