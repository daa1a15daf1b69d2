"""What more threads give on proofs that take seconds, in the geometric mean over some seeds.

One thread and two are timed. Sixteen cores are simulated: a command that believes it has them runs
on one core, and its processor time counts 1/k while k of its threads are runnable. That ignores
memory bandwidth and the time to wake a thread, so real cores will give less.
"""
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

BUILD = Path(os.environ.get("BUILD", "build")).resolve()
SEEDS = range(int(os.environ.get("SEEDS") or 5))
SAMPLING = 0.0015  # seconds


def runnable_threads(pid: int) -> int:
    count = 0
    for task in Path(f"/proc/{pid}/task").iterdir():
        try:
            count += ") R " in (task / "stat").read_text()
        except OSError:  # it has just ended
            pass
    return count


def simulate(command: list[str]) -> tuple[float, bytes]:
    core, *others = sorted(os.sched_getaffinity(0))
    os.sched_setaffinity(0, [core])
    with tempfile.TemporaryFile() as output, subprocess.Popen(command, stdout=output) as run:
        os.sched_setaffinity(0, others)
        seconds, last = 0.0, time.monotonic()
        while run.poll() is None:
            time.sleep(SAMPLING)
            share, now = 1 / max(runnable_threads(run.pid), 1), time.monotonic()
            seconds, last = seconds + share * (now - last), now
        os.sched_setaffinity(0, [core, *others])
        output.seek(0)
        return seconds, output.read()


def prove(case: list[str], threads: int, seed: int) -> tuple[float, float]:
    """Returns the seconds and the peak megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        words = ["-q", "--json", "-t", str(threads), "--seed", str(seed), "--time-limit", "600"]
        words += [word.replace("SCRATCH", folder) for word in case]
        if threads > 2:
            seconds, output = simulate([str(BUILD / "bench/pcbnb-16"), *words])
        else:
            output = subprocess.check_output([str(BUILD / "pcbnb"), *words])
            seconds = json.loads(output)["seconds"]
    if json.loads(output)["status"] != "optimal":
        sys.exit(f"{case[0]} was not proved on {threads} threads")
    return seconds, json.loads(output)["memory"] / 1e6


def mean_of_seeds(case: list[str], threads: int) -> tuple[float, float]:
    seconds, megabytes = zip(*(prove(case, threads, seed) for seed in SEEDS))
    return geometric_mean(seconds), geometric_mean(megabytes)


def main(suite: Path) -> None:
    data = Path(os.environ.get("PCBNB_DATA", ""))
    gains = []
    print("case\t1 thread, s\t2 threads, s\t16 simulated, s\tgain of 2\tgain of 16"
          "\t1 thread, MB\t16 threads, MB")
    for line in suite.read_text().splitlines():
        if line.startswith("#") or os.environ.get("ONLY", "") not in line:
            continue
        file, *options = line.split()
        if not (data / file).exists():
            print(f"skipped {file}, which is not under PCBNB_DATA", file=sys.stderr)
            continue
        (one, least), (two, _), (many, most) = (
            mean_of_seeds([str(data / file), *options], threads) for threads in (1, 2, 16))
        gains.append((one / two, one / many))
        print(f"{line}\t{one:.2f}\t{two:.2f}\t{many:.2f}\t{one / two:.2f}\t{one / many:.1f}"
              f"\t{least:.0f}\t{most:.0f}", flush=True)
    if gains:
        of_two, of_many = (geometric_mean(column) for column in zip(*gains))
        print(f"geometric mean\t\t\t\t{of_two:.2f}\t{of_many:.1f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
