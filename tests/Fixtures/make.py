"""Makes a fixture of the stored format that a build writes: make.py PATH/TO/biosweep FOLDER. All its signals are synthetic."""

import json
import math
import random
import shutil
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

MUSCLES = """\
data: [{ dataset: muscles }]
signal: { window: 0.5 }
features: classic+entropy4
split: { by: site }
models:
  - forest: { trees: 5 }
  - bagging: { trees: 5 }
  - knn: { k: 3 }
  - pnn: { spread: 2 }
  - mlp: { hidden: 4, epochs: 50 }
  - templates: { method: mean }
  - fastforest: { trees: 5 }
  - fasttree: { trees: 5 }
  - logistic: { l2: 1 }
"""
HEARTS = """\
data: [{ dataset: hearts }]
beats: { before: 12, after: 12, per_class: 6 }
features: shape+rhythm
classes: [N, V]
split: { by: subject, folds: 2 }
models:
  - knn: { k: [1, 3] }
"""
GESTURES = """\
data: [{ dataset: gestures }]
signal: { window: [0.2, 0.25] }
events: { from: manifest }
tables: { own: own.csv }
features: [hudgins, hudgins+own+column.age]
split: { by: site }
models: [lda, svm]
calibrate: true
threshold: { sensitivity: 0.8 }
groups: [age]
permutations: 3
"""
LONG = """\
data: [{ dataset: long }]
signal: { duration: 4, window: 1 }
features: hudgins
split: { by: subject, folds: 2 }
models: [lda]
"""


def write_record(path, rate, millivolts, beats=()):
    """A WFDB record of one channel. Beats are pairs of a sample and an annotation code."""
    counts = [round(1000 * value) for value in millivolts]
    checksum = (sum(counts) + 32768) % 65536 - 32768
    path.with_suffix(".dat").write_bytes(struct.pack(f"<{len(counts)}h", *counts))
    path.write_text(f"{path.stem} 1 {rate} {len(counts)}\n{path.stem}.dat 16 1000(0)/mV 16 0 {counts[0]} {checksum} 0 signal\n")
    if beats:
        words = [code << 10 | sample - before for (sample, code), (before, _) in zip(beats, [(0, 0), *beats])]
        path.with_suffix(".atr").write_bytes(struct.pack(f"<{len(words) + 1}H", *words, 0))


def write_emg(path, seed, slow):
    """A second of noise, smoothed by an amount that overlaps between the classes."""
    dice = random.Random(seed)
    memory, values = dice.uniform(0.35, 0.8) if slow else dice.uniform(0.1, 0.5), [0.0]
    for _ in range(999):
        values.append(memory * values[-1] + dice.gauss(0, 0.2))
    write_record(path, 1000, values)


def write_ecg(path, seed):
    """Twenty seconds of bell-shaped beats, every fourth one early and wide."""
    dice, beats, sample = random.Random(seed), [], 0
    while sample < 2300:
        early = len(beats) % 4 == 3
        sample += dice.randint(65, 80) if early else dice.randint(100, 115)
        beats.append((sample, 5 if early else 1))
    values = [
        dice.gauss(0, 0.02) + sum(math.exp(-(((i - at) / (5 if code == 5 else 2)) ** 2)) for at, code in beats) for i in range(2560)
    ]
    write_record(path, 128, values, beats)


def write_gestures(data):
    """Twelve people at two sites, each with a slow and a fast recording that is one event."""
    for site, people in (("north", range(6)), ("south", range(6, 12))):
        rows = ["file,subject,label,start_s,end_s,age"]
        for i, slow in ((i, slow) for i in people for slow in (0, 1)):
            write_emg(data / f"g{i}-{slow}.hea", 200 + 2 * i + slow, slow)
            rows.append(f"g{i}-{slow}.hea,s{i},{'slow' if slow else 'fast'},0.1,0.9,{20 + 3 * i}")
        (data / f"{site}.csv").write_text("\n".join(rows))


def write_long(data):
    """Three short recordings and one of 17 MB, which repeats itself so that most of its chunks are one and the same."""
    for i in range(4):
        dice = random.Random(300 + i)
        write_record(data / f"l{i}.hea", 1024, [dice.gauss(0, 0.2 + i % 2) for _ in range(1024)] * (4 if i else 8400))
    (data / "long.csv").write_text("\n".join(["file,subject,label", *(f"l{i}.hea,s{i},c{i % 2}" for i in range(4))]))


def add_format_2(command, folder):
    """A second workspace, with each kind of stored file that format 2 added."""
    def line(*args):
        return [command, *map(str, args), "--workspace", "consortium"]

    def stored(*args):
        return subprocess.run(line(*args), cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout

    (folder / "own.csv").write_text("\n".join(["file,mine", *(f"g{i // 2}-{i % 2}.hea,{i * 7 % 5}" for i in range(24))]))
    stored("user", "add", "analyst", "--role", "researcher", "--dataset", "gestures")
    stored("user", "revoke", "analyst")
    with tempfile.TemporaryDirectory() as scratch:
        data = Path(scratch)
        write_gestures(data)
        write_long(data)
        stored("upload", data / "north.csv", "--dataset", "gestures", "--site", "north")
        stored("upload", data / "long.csv", "--dataset", "long", "--site", "north")
        keeping = ["agent", data / "south.csv", "--dataset", "gestures", "--site", "south", "--keep-signals", "--quiet-time", 0]
        stored(*keeping, "--once")
        with subprocess.Popen(line(*keeping), cwd=folder) as agent:
            try:
                for name, study in (("long", LONG), ("gestures", GESTURES)):
                    (folder / f"{name}.yaml").write_text(study)
                    (folder / "expected" / f"{name}.json").write_text(stored("run", f"{name}.yaml", "--json"))
            finally:
                agent.terminate()

    for model, trial in (("lda", 1), ("svm", 2)):
        stored("export", "last", "-o", f"models/{model}.model", "--trial", trial)
        predict = [command, "predict", f"models/{model}.model", "recordings/fast.hea", "recordings/slow.hea", "--json"]
        (folder / "expected" / f"{model}.json").write_bytes(subprocess.check_output(predict, cwd=folder))


def main(command, folder):
    def biosweep(*args):
        return subprocess.run([command, *map(str, args)], cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout

    def stored(*args):
        return biosweep(*args, "--workspace", "workspace")

    def record(name, text):
        (folder / "expected" / name).write_text(text)

    for name in ("workspace", "models", "recordings", "expected"):
        (folder / name).mkdir(parents=True)

    with tempfile.TemporaryDirectory() as scratch:
        data, rows = Path(scratch), ["file,subject,label,site"]
        for i in range(17):
            write_emg(data / f"m{i}.hea", i, slow=i % 2)
            rows.append(f"m{i}.hea,s{i},{'slow' if i % 2 else 'fast'},{'north' if i < 8 else 'south'}")
        (data / "muscles.csv").write_text("\n".join(rows))
        for i in range(4):
            write_ecg(data / f"h{i}.hea", i)
        (data / "hearts.csv").write_text("\n".join(["file,subject,site", *(f"h{i}.hea,s{i},west" for i in range(4))]))
        for name in ("muscles", "hearts"):
            stored("upload", data / f"{name}.csv", "--dataset", name)
    stored("withdraw", "muscles", "--subject", "s16", "--site", "south")

    write_emg(folder / "recordings/fast.hea", 100, slow=False)
    write_emg(folder / "recordings/slow.hea", 101, slow=True)
    write_ecg(folder / "recordings/heart.hea", 100)
    for name, study, files in (("muscles", MUSCLES, ["fast", "slow"]), ("hearts", HEARTS, ["heart"])):
        (folder / f"{name}.yaml").write_text(study)
        results = stored("run", f"{name}.yaml", "--json")
        record(f"{name}.json", results)
        trials = json.loads(results)["tasks"][0]["trials"]
        exports = {"beats": []} if name == "hearts" else {trial["model"]: ["--trial", i + 1] for i, trial in enumerate(trials)}
        for model, choice in exports.items():
            stored("export", "last", "-o", f"models/{model}.model", *choice)
            record(f"{model}.json", biosweep("predict", f"models/{model}.model", *(f"recordings/{f}.hea" for f in files), "--json"))

    if json.loads((folder / "workspace/platform/format.json").read_text())["format"] >= 2:
        add_format_2(command, folder)
    for hidden in list(folder.glob("*/.*")):
        shutil.rmtree(hidden)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
