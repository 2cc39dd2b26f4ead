#!/usr/bin/env python3
"""Applies both Kubernetes variants to a real API server on loopback, and has Compose check both of its own. No container runs.

    micromamba create -y -p /tmp/kube -c conda-forge kubernetes-server kubernetes-client etcd docker-compose
    PATH=/tmp/kube/bin:$PATH tests/Cluster/manifests.py
"""

import json
import os
import secrets
import subprocess
import sys
import tempfile
from pathlib import Path

from servers import ROOT, Processes, free_port, until


def start_api_server(processes, folder):
    """Gives the kubectl command for it."""
    client, peer = (f"http://127.0.0.1:{free_port()}" for _ in range(2))
    port, token = free_port(), secrets.token_hex()
    (folder / "tokens.csv").write_text(f"{token},admin,admin,system:masters\n")
    (folder / "kubeconfig").touch()
    subprocess.run(["openssl", "genrsa", "-out", folder / "accounts.key", "2048"], check=True, capture_output=True)
    processes.start("etcd", [
        "etcd", "--data-dir", folder / "etcd", "--listen-client-urls", client, "--advertise-client-urls", client,
        "--listen-peer-urls", peer, "--initial-advertise-peer-urls", peer, "--initial-cluster", f"default={peer}"])
    processes.start("apiserver", [
        "kube-apiserver", "--etcd-servers", client, "--cert-dir", folder, "--token-auth-file", folder / "tokens.csv",
        "--bind-address", "127.0.0.1", "--advertise-address", "127.0.0.1", "--secure-port", port,
        "--endpoint-reconciler-type", "none", "--service-cluster-ip-range", "10.0.0.0/24",
        "--service-account-issuer", "https://127.0.0.1", "--service-account-key-file", folder / "accounts.key",
        "--service-account-signing-key-file", folder / "accounts.key"])
    kubectl = ["kubectl", "--kubeconfig", folder / "kubeconfig", "--cache-dir", folder / "cache", "--token", token]
    kubectl += ["--server", f"https://127.0.0.1:{port}", "--certificate-authority", folder / "apiserver.crt"]
    probe = [*kubectl, "get", "--raw", "/readyz"]
    until("the API server is ready", lambda: subprocess.run(probe, capture_output=True).returncode == 0)
    return kubectl


def check_kubernetes(folder):
    with Processes(folder) as processes:
        kubectl = start_api_server(processes, folder)
        subprocess.run([*kubectl, "create", "namespace", "biosweep"], check=True)
        subprocess.run([*kubectl, "label", "namespace", "biosweep", "pod-security.kubernetes.io/warn=restricted"], check=True)
        apply = [*kubectl, "apply", "--validate=strict", "--warnings-as-errors"]
        for variant in ("kubernetes", "kubernetes-s3"):
            subprocess.run([*apply, "-k", ROOT / "deploy" / variant], check=True)

        misspelt = (ROOT / "deploy/kubernetes/hub.yaml").read_text().replace("replicas:", "replica:")
        if "unknown field" not in subprocess.run([*apply, "-f", "-"], input=misspelt, text=True, capture_output=True).stderr:
            sys.exit("The API server took a misspelt field, so it has checked nothing.")


def check_compose():
    env = {"PATH": os.environ["PATH"], "STORAGE_KEY": "key", "REDIS_PASSWORD": "password", "OWNER": "1000:1000"}
    for files, servers in ((["compose.yaml"], {"azurite"}), (["compose.yaml", "s3.yaml"], {"s3", "redis"})):
        command = ["docker-compose", *(part for name in files for part in ("-f", name)), "config", "--format", "json"]
        services = set(json.loads(subprocess.check_output(command, cwd=ROOT / "deploy/compose", env=env))["services"])
        print(f"{' + '.join(files)}: {', '.join(sorted(services))}")
        if services & {"azurite", "s3", "redis", "silo", "hub"} != servers | {"silo", "hub"}:
            sys.exit(f"It should start silos, the hub and {servers}.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        check_kubernetes(Path(scratch))
    check_compose()
