"""Records a release's help, JSON keys, routes and public API, which ReleaseSurfaceTests compares with today's.

    python3 surface.py PATH/TO/biosweep CHECKOUT FOLDER
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path

MANIFEST = "file,subject,label\nrecordings/fast.hea,a,fast\nrecordings/slow.hea,b,slow\n"

# They run in this order on a copy of the format 2 fixture; ./ stands for that copy.
COMMANDS = """\
schema
inspect ./recordings/heart.hea --json
features ./recordings/fast.hea --window 0.5 --json
features ./recordings/heart.hea --beats --json
predict ./models/forest.model ./recordings/fast.hea --json
predict ./models/beats.model ./recordings/heart.hea --json
datasets --json --workspace ./workspace
status --json --workspace ./workspace
status d9ca928367 --json --workspace ./workspace
results d9ca928367 --json --workspace ./workspace
results c43824a3f0 --json --workspace ./workspace
export d9ca928367 -o ./a.model --json --workspace ./workspace
export c43824a3f0 -o ./b.model --json --workspace ./workspace
run ./hearts.yaml --dry-run --json --workspace ./workspace
run ./hearts.yaml --json --workspace ./workspace
beats ./recordings/heart.hea --against atr --json
results a255123f38 --json --workspace ./consortium
results 5f6b8a28a1 --json --workspace ./consortium
compare a255123f38 --json --workspace ./consortium
datasets --json --workspace ./consortium
user list --json --workspace ./consortium
audit --json --workspace ./consortium
verify --json --workspace ./consortium
upload ./new.csv --dataset new --site east --json --workspace ./workspace
withdraw new --subject a --json --workspace ./workspace
prune --experiment d9ca928367 --json --workspace ./workspace"""


def paths(value, at=""):
    if isinstance(value, dict):
        return {at}.union(*(paths(inner, f"{at}/{key}") for key, inner in value.items()))
    return {at}.union(*(paths(inner, f"{at}[]") for inner in value)) if isinstance(value, list) else {at}


def routes(cli, cwd):
    with subprocess.Popen([cli, "serve", "--port", "0"], cwd=cwd, stdout=subprocess.PIPE, text=True) as hub:
        try:
            root = re.match(r"http://[^/\s]+", hub.stdout.readline())[0]
            with urllib.request.urlopen(f"{root}/api/v1/openapi.json") as answer:
                return sorted(paths(json.load(answer)))
        finally:
            hub.terminate()


def main(cli, checkout, folder):
    def run(args, cwd=None):
        return subprocess.run([cli, *args], cwd=cwd, check=True, capture_output=True, text=True).stdout

    def helps(command):
        text = run([*command, "--help"])
        below = re.findall(r"^  (\w+)", text.partition("Commands:")[2].partition("\n\n")[0], re.M)
        return {" ".join(command): text}.items() | {page for name in below for page in helps([*command, name])}

    folder.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(Path(__file__).parent / "format-2", Path(scratch, "copy"))
        (copy / "new.csv").write_text(MANIFEST)
        keys = {line: sorted(paths(json.loads(run(line.split(), copy)))) for line in COMMANDS.splitlines()}
        (folder / "routes.json").write_text(json.dumps(routes(cli, scratch), indent=0) + "\n")
    (folder / "new.csv").write_text(MANIFEST)
    (folder / "keys.json").write_text(json.dumps(keys) + "\n")
    (folder / "help.json").write_text(json.dumps(dict(sorted(helps([]))), indent=0) + "\n")
    for library in ("signals", "learning"):
        shutil.copy(checkout / library / "PublicAPI.Shipped.txt", folder / f"{library}.api.txt")


if __name__ == "__main__":
    main(*(Path(arg).resolve() for arg in sys.argv[1:]))
