"""Measures `judge similar` beside sim and copydetect. docs/benchmarks.md gives the figures.

    measure_similar.py labelled JUDGE CASE...    each CASE has original/, plagiarized/L1.. and non-plagiarized/
    measure_similar.py planted JUDGE CLASS...    each CLASS is a folder of contestants with C++ sources
    measure_similar.py large JUDGE CLASS         5,000 sources of one task, spliced from those of CLASS

It needs Debian's similarity-tester, and copydetect from PyPI.
"""

import json
import random
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import combinations
from pathlib import Path

from copydetect import CodeFingerprint, compare_files
from disguise import disguised

# A task, and two contestants in order.
Pair = tuple[str, str, str]
Scores = dict[Pair, float]
# By task and contestant.
Sources = dict[tuple[str, str], str]

SEED = 2026
# sim takes minutes on a source that is one long table of numbers.
MAX_SOURCE_BYTES = 20_000
# These gave each peer its best figures on the first three labelled cases.
SIM_RUN_LENGTH = 24
COPYDETECT_GRAM = 10
COPYDETECT_USUAL_GRAM = 25


def write_class(sources: Sources, folder: Path, ending: str) -> None:
    for (task, who), text in sources.items():
        (folder / who).mkdir(parents=True, exist_ok=True)
        (folder / who / f"{task}.{ending}").write_text(text)


def by_task(folder: Path) -> dict[str, list[Path]]:
    tasks: dict[str, list[Path]] = defaultdict(list)
    for path in sorted(folder.glob("*/*")):
        tasks[path.stem].append(path)
    return tasks


def ours(judge: str, folder: Path) -> tuple[Scores, set[Pair]]:
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([judge, "similar", folder, "--out", out], capture_output=True, check=False)
        pairs = json.loads(Path(out, "similar.json").read_text())["pairs"]
    named = {(p["task"], min(p["a"], p["b"]), max(p["a"], p["b"])): p for p in pairs}
    return {key: p["score"] for key, p in named.items()}, {key for key, p in named.items() if p["flagged"]}


def sim(folder: Path) -> Scores:
    """The mean of the shares that each file has of the other."""
    scores: Scores = defaultdict(float)
    for task, paths in by_task(folder).items():
        tool = "sim_java" if paths[0].suffix == ".java" else "sim_c++"
        command = [tool, "-p", "-t1", "-e", "-a", "-s", f"-r{SIM_RUN_LENGTH}", *map(str, paths)]
        said = subprocess.run(command, capture_output=True, check=True).stdout.decode(errors="replace")
        for one, share, other in re.findall(r"^(\S+) consists for (\d+) % of (\S+) material", said, re.MULTILINE):
            first, second = sorted([Path(one).parent.name, Path(other).parent.name])
            scores[task, first, second] += int(share) / 200
    return scores


def copydetect(folder: Path) -> Scores:
    """The mean of the shares of each file's text that the other has."""
    scores: Scores = {}
    for task, paths in by_task(folder).items():
        gram = COPYDETECT_GRAM if paths[0].suffix == ".java" else COPYDETECT_USUAL_GRAM
        prints = {path.parent.name: CodeFingerprint(str(path), gram, 1) for path in paths}
        for (first, one), (second, other) in combinations(sorted(prints.items()), 2):
            scores[task, first, second] = sum(compare_files(one, other)[1]) / 2
    return scores


def average_precision(scores: Scores, right: set[Pair], wrong: set[Pair]) -> float:
    """Among equal scores, the wrong pairs come first."""
    ranked = sorted(right | wrong, key=lambda pair: (-scores.get(pair, 0), pair in right))
    places = [place for place, pair in enumerate(ranked, 1) if pair in right]
    return statistics.mean(found / place for found, place in enumerate(places, 1))


def tools(judge: str) -> dict[str, Callable[[Path], Scores]]:
    return {"judge similar": lambda folder: ours(judge, folder)[0], "sim": sim, "copydetect": copydetect}


def labelled(judge: str, cases: list[Path]) -> None:
    figures: dict[str, list[list[float]]] = defaultdict(list)
    for case in cases:
        # The names tell the tools nothing of the labels.
        paths = sorted(case.rglob("*.java"))
        random.Random(SEED).shuffle(paths)
        original = next(f"s{n:03}" for n, path in enumerate(paths) if "original" in path.parts)
        kinds: dict[str, set[Pair]] = defaultdict(set)
        for n, path in enumerate(paths):
            first, second = sorted([original, f"s{n:03}"])
            kinds[path.parts[-3]].add(("task", first, second))
        with tempfile.TemporaryDirectory() as scratch:
            texts = {("task", f"s{n:03}"): path.read_text(errors="replace") for n, path in enumerate(paths)}
            write_class(texts, Path(scratch), "java")
            for name, tool in tools(judge).items():
                scores = tool(Path(scratch))
                levels = [kinds[f"L{level}"] for level in range(1, 7)]
                levels.append({pair for level in levels for pair in level})
                figures[name].append([average_precision(scores, own, kinds["non-plagiarized"]) for own in levels])
    print("L1 to L6, and all")
    for name, rows in figures.items():
        print(name, *(f"{statistics.mean(column):.2f}" for column in zip(*rows)), sep=" | ")


def read_class(folder: Path) -> tuple[Sources, dict[tuple[str, str], Path]]:
    """The sources of the tasks that many hand in, with numbers for the contestants' names."""
    paths: dict[tuple[str, Path], Path] = {}
    for path in sorted(folder.rglob("*.cpp")):
        if path.stat().st_size > MAX_SOURCE_BYTES:
            continue
        task = path.stem.lower()
        paths[task, path.parent.parent if path.parent.name.lower() == task else path.parent] = path
    counts = Counter(task for task, _ in paths)
    numbers = {owner: f"s{n:03}" for n, owner in enumerate(sorted({owner for _, owner in paths}))}
    most = max(counts.values())
    kept = {(task, numbers[owner]): path for (task, owner), path in paths.items() if 3 * counts[task] >= most}
    return {key: path.read_text(errors="replace") for key, path in kept.items()}, kept


def planted(judge: str, classes: list[Path]) -> None:
    """One source in ten, of those with 25 semicolons or more, gets a disguised copy."""
    all_scores: dict[str, Scores] = defaultdict(dict)
    right: set[Pair] = set()
    flagged: set[Pair] = set()
    for number, folder in enumerate(classes):
        rng = random.Random(SEED + number)
        sources, paths = read_class(folder)
        sources = {(f"{task}{number}", who): text for (task, who), text in sources.items()}
        large = [key for key, text in sources.items() if text.count(";") >= 25]
        for copy, (task, who) in enumerate(rng.sample(large, min(len(large), len(sources) // 10))):
            sources[task, f"t{copy:03}"] = disguised(sources[task, who], rng)
            right.add((task, who, f"t{copy:03}"))
        with tempfile.TemporaryDirectory() as scratch:
            write_class(sources, Path(scratch), "cpp")
            own = ours(judge, Path(scratch))[1]
            for name, tool in tools(judge).items():
                all_scores[name] |= tool(Path(scratch))
        flagged |= own
        for task, one, other in sorted(own - right):
            if other.startswith("s"):
                files = (paths[task.removesuffix(str(number)), who] for who in (one, other))
                print("to read", all_scores["judge similar"][task, one, other], *files, sep="\t")
    print(f"{len(right & flagged)} of {len(right)} planted copies are flagged, and {len(flagged - right)} other pairs")
    for name, scores in all_scores.items():
        print(name, f"{average_precision(scores, right, set(scores) - right):.2f}", sep=" | ")


def large(judge: str, classes: list[Path]) -> None:
    rng = random.Random(SEED)
    texts = [text.splitlines() for text in read_class(classes[0])[0].values() if text.count(";") >= 25]
    sources: Sources = {}
    for number in range(5000):
        thirds = [lines[n * len(lines) // 3 : (n + 1) * len(lines) // 3] for n, lines in enumerate(rng.sample(texts, 3))]
        sources["task", f"s{number:04}"] = "\n".join(line for third in thirds for line in third)
    with tempfile.TemporaryDirectory() as scratch:
        write_class(sources, Path(scratch, "class"), "cpp")
        seconds = []
        for _ in range(5):
            start = time.monotonic()
            command = [judge, "similar", f"{scratch}/class", "--out", f"{scratch}/out", "--jobs", "2"]
            subprocess.run(command, capture_output=True, check=False)
            seconds.append(time.monotonic() - start)
    peak_mib = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024
    print(f"{statistics.median(seconds):.1f} s ({min(seconds):.1f}-{max(seconds):.1f}), {peak_mib} MiB")


if __name__ == "__main__":
    measure = {"labelled": labelled, "planted": planted, "large": large}[sys.argv[1]]
    measure(sys.argv[2], [Path(name) for name in sys.argv[3:]])
