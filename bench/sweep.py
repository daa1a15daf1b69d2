"""Looks for cliffs: sweeps one property of random problems at a time.

A line says "cliff" if a proof that was quick for its neighbour leaves a wide gap, or the gap grows
tenfold. It says "beaten" if a named algorithm does much better than auto.
"""
import json
import math
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

PCBNB = Path(os.environ.get("BUILD", "build")) / "pcbnb"
LIMIT = float(os.environ.get("LIMIT") or 2)
THREADS = os.environ.get("THREADS") or "2"
SEED = int(os.environ.get("SEED") or 0)
WIDE_GAP = 10  # percent


@dataclass(frozen=True)
class Shape:
    clusters: int = 40
    size: int = 4
    spread: int = 300  # of a cluster, in a field of 10,000
    pairs: int = 0  # random ones in the order
    chains: int = 0
    stage: int = 0  # clusters in each
    asymmetry: float = 0
    visits: int = 1
    ends: str = "depot"  # or "tour" or "path", which begin anywhere
    k: int = 0


SWEEPS: list[tuple[Shape, str, list[object]]] = [
    (Shape(), "clusters", [10, 30, 100, 300, 1000]),
    (Shape(size=1), "clusters", [300, 1100, 1300, 4000, 12000]),
    (Shape(clusters=16), "size", [2, 8, 32, 128, 512]),
    (Shape(), "spread", [100, 1000, 3000, 10000]),
    (Shape(clusters=60, size=3), "pairs", [6, 20, 60, 200, 600]),
    (Shape(clusters=120, size=3), "chains", [2, 3, 4, 6, 12]),
    (Shape(clusters=192, size=2), "stage", [8, 12, 16, 24, 48, 96]),
    (Shape(clusters=60), "asymmetry", [0.01, 0.1, 0.5]),
    (Shape(clusters=20, size=6), "visits", [2, 3, 5]),
    (Shape(clusters=30, size=12), "ends", ["depot", "tour", "path"]),
    (Shape(clusters=30, size=3, pairs=15), "ends", ["depot", "tour", "path"]),
    (Shape(clusters=150, size=1), "k", [5, 20, 75, 140]),
]


def order_of(shape: Shape, rng: random.Random) -> list[tuple[int, int]]:
    clusters = range(1, shape.clusters)
    if shape.chains:
        return [(a, a + shape.chains) for a in clusters if a + shape.chains in clusters]
    if shape.stage:
        return [(a, b) for a in clusters for b in clusters
                if b // shape.stage == a // shape.stage + 1]
    return [(min(pair), max(pair))
            for pair in (rng.sample(clusters, 2) for _ in range(shape.pairs))]


def cost_lines(shape: Shape, rng: random.Random) -> Iterator[str]:
    centres = [(rng.uniform(0, 1e4), rng.uniform(0, 1e4)) for _ in range(shape.clusters)]
    points = [(x + rng.gauss(0, shape.spread / 2), y + rng.gauss(0, shape.spread / 2))
              for x, y in centres for _ in range(shape.size)]
    if shape.asymmetry == 0:
        yield "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION"
        yield from (f"{v} {x:.0f} {y:.0f}" for v, (x, y) in enumerate(points, 1))
    else:
        yield "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION"
        for a in points:
            yield " ".join(f"{math.dist(a, b) * rng.uniform(1, 1 + shape.asymmetry):.0f}"
                           for b in points)


def write_problem(shape: Shape, folder: Path) -> list[str]:
    """Returns the command's arguments."""
    rng = random.Random(f"{SEED} {shape}")
    problem, clusters = folder / "problem", folder / "clusters"
    kind = "ATSP" if shape.asymmetry else "TSP"
    problem.write_text(f"TYPE: {kind}\nDIMENSION: {shape.clusters * shape.size}\n"
                       + "\n".join(cost_lines(shape, rng)) + "\nEOF\n")
    ends = {"depot": "--start 1", "tour": "", "path": "--path"}[shape.ends].split()
    if shape.k:
        return [str(problem), *ends, "-k", str(shape.k)]
    lines = [f"c{c} {shape.visits}: {c * shape.size + 1}-{(c + 1) * shape.size}"
             for c in range(shape.clusters)]
    lines += [f"c{a} < c{b}" for a, b in order_of(shape, rng)]
    clusters.write_text("\n".join(lines) + "\n")
    return [str(problem), *ends, "--clusters", str(clusters)]


@dataclass(frozen=True)
class Outcome:
    seconds: float
    gap: float
    cost: float
    bound: float

    def __str__(self) -> str:
        return f"{self.gap:7.2f}% " if self.gap > 0 else f"{self.seconds:7.2f} s"

    def beats(self, other: "Outcome") -> bool:
        if self.gap == 0:
            return 4 * self.seconds + 0.1 < other.seconds
        return 2 * self.gap + 1 < other.gap


def solve(arguments: list[str], algorithm: str) -> Outcome:
    command = [str(PCBNB), "-q", "--json", "-t", THREADS, "-a", algorithm,
               "--time-limit", str(LIMIT), "--memory-limit", "4G", *arguments]
    answer = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    gap = math.inf if answer["gap"] is None else answer["gap"]
    return Outcome(answer["seconds"], gap, answer["cost"], answer["bound"])


def main() -> int:
    faults = 0
    print(f"{'':32}{'auto':>9} {'dp':>9} {'cut':>9}")
    for base, name, values in SWEEPS:
        last = None
        for value in values if os.environ.get("ONLY", "") in name else []:
            with tempfile.TemporaryDirectory() as folder:
                shape = replace(base, **{name: value})
                arguments = write_problem(shape, Path(folder))
                auto = solve(arguments, "auto")
                is_quick = auto.seconds < LIMIT / 10
                named = [] if is_quick else [solve(arguments, each) for each in ("dp", "cut")]
            notes = ["beaten"] * any(other.beats(auto) for other in named)
            if last and auto.gap > max(WIDE_GAP, 10 * last.gap):
                notes.append("cliff")
            if max(one.bound for one in [auto, *named]) > min(one.cost for one in [auto, *named]):
                notes.append("WRONG")
                faults += 1
            label = f"{shape.clusters} x {shape.size}, {name} {value}"
            print(f"{label:32}", auto, *named, *notes, flush=True)
            last = auto
    return faults > 0


if __name__ == "__main__":
    sys.exit(main())
