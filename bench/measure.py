#!/usr/bin/env python3
"""Measures the installed tool from outside, on Linux.  usage: measure.py [NAME ...]   (EXPGRID names the tool)"""
import json
import os
import random
import shutil
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TOOL = os.environ.get("EXPGRID", "expgrid")
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
BENCHMARKS = {}


def benchmark(function):
    BENCHMARKS[function.__name__] = function
    return function


def experiment(algorithms="random", seeds=1, instances="{generate: uniform, jobs: 5, machines: 2}", problem="flow-shop"):
    shutil.rmtree("out", ignore_errors=True)
    Path("experiment.yaml").write_text(f"problem: {problem}\ninstances: {instances}\nalgorithms: {algorithms}\nseeds: {seeds}\n")


def start(line):
    return subprocess.Popen([TOOL, *line.split()], **QUIET)


def timed(line, code=0):
    """Seconds and peak megabytes of one whole command."""
    began, process = time.monotonic(), start(line)
    _, status, usage = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(status) == code, f"'{line}' ended with {status}"
    return time.monotonic() - began, usage.ru_maxrss / 1024


def query(statement):
    try:
        with sqlite3.connect("file:out/results.db?mode=ro", uri=True) as store:
            return store.execute(statement).fetchone()[0] or 0
    except sqlite3.OperationalError:
        return 0


def await_results(count):
    while query("SELECT max(rowid) FROM results") < count:
        time.sleep(0.02)
    return time.monotonic()


def cluster(workers, threads):
    coordinator = start("run --out out --threads 0 --listen 127.0.0.1:0")
    return [coordinator] + [start(f"worker --join out/join.json --wait 2m --threads {threads}") for _ in range(workers)]


def finish(processes):
    assert [process.wait() for process in processes] == [0] * len(processes)


def parallel_rate(tasks=2000):
    began = time.monotonic()
    subprocess.run(["parallel", "--will-cite", f"-j{os.cpu_count()}", "/bin/echo", ":::", *map(str, range(tasks))], check=True, **QUIET)
    return tasks / (time.monotonic() - began)


def dask_rate(tasks=5000):
    from distributed import Client
    with Client(n_workers=os.cpu_count(), threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        began = time.monotonic()
        client.gather(client.map(abs, range(tasks)))
        return tasks / (time.monotonic() - began)


@benchmark
def startup():
    def one_cell():
        experiment()
        return timed("run --out out")[0]
    print(f"--help {statistics.median(timed('--help')[0] for _ in range(9)):.2f} s; one cell {statistics.median(one_cell() for _ in range(5)):.2f} s")


@benchmark
def throughput(cells=300_000):
    experiment(seeds=cells)
    print(f"one process, whole command: {cells / timed('run --out out')[0]:,.0f} cells/s")
    experiment(seeds=cells)
    began = time.monotonic()
    finish(cluster(1, os.cpu_count()))
    print(f"TLS worker, whole command: {cells / (time.monotonic() - began):,.0f} cells/s")
    print(f"GNU parallel {parallel_rate():,.0f} tasks/s; Dask, after its start {dask_rate():,.0f} tasks/s")


@benchmark
def commands(cells=10_000):
    Path("any").write_text("x")
    experiment("{command: '/bin/echo {seed}'}", cells, "any", "custom")
    ours, theirs = cells / timed("run --out out")[0], parallel_rate()
    print(f"{ours:,.0f} commands/s against GNU parallel's {theirs:,.0f}: {ours / theirs:.1f} times")


@benchmark
def million():
    for instances in (100, 1000):
        experiment("{solver: tabu, start: random, tenure: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], rounds: 1}", 100,
                   f"{{generate: uniform, jobs: 5, machines: 2, count: {instances}}}")
        run, report = timed("run --out out"), timed("report out")
        page, store = (Path("out", name).stat().st_size / 1e6 for name in ("report/index.html", "results.db"))
        with sqlite3.connect("out/results.db") as connection:
            connection.execute("DELETE FROM results WHERE rowid > ?", [instances * 1000 - 10])
        began, resumed = time.monotonic(), start("run --out out")
        resume = await_results(instances * 1000 - 9) - began
        finish([resumed])
        print(f"{instances * 1000:,} cells: run {run[0]:.1f} s, {run[1]:.0f} MB; first new result after a resume {resume:.1f} s; "
              f"report {report[0]:.1f} s, {report[1]:.0f} MB; page {page:.2f} MB; store {store:.0f} MB")


@benchmark
def busy():
    for budget, cells in (("1ms", 20_000), ("1s", 20)):
        experiment(f"{{solver: ig, time: {budget}}}", cells, "{generate: uniform}")
        processes = cluster(1, 1)
        first, last = await_results(1), await_results(cells)
        finish(processes)
        print(f"cells of {budget} on a TLS worker: {query('SELECT sum(seconds) FROM results WHERE rowid > 1') / (last - first):.1%} busy")


@benchmark
def sixteen():
    experiment("{solver: ig, time: 1s}", 3000, "{generate: uniform}")
    began = time.monotonic()
    finish(cluster(16, 1))
    print(f"16 workers on {os.cpu_count()} cores for {time.monotonic() - began:.0f} s: {query('SELECT count(*) FROM workers')} delivered, "
          f"{query('SELECT count(*) FROM failures')} failures, {Path('out/run.log').read_text().count('Downing')} nodes declared lost")


@benchmark
def rejoin():
    experiment("{solver: ig, time: 100ms}", 200, "{generate: uniform}")
    coordinator, worker = cluster(1, 1)
    await_results(20)
    coordinator.kill()
    coordinator.wait()
    began, stored, (coordinator,) = time.monotonic(), query("SELECT count(*) FROM results"), cluster(0, 0)
    print(f"first new result {await_results(stored + 1) - began:.1f} s after kill -9")
    finish([coordinator, worker])


@benchmark
def cold():
    for problem, generator in (("parallel-tardiness", "press"), ("flow-cell", "schaller"), ("flow-shop", "uniform"), ("common-due-date", "biskup")):
        experiment("[{solver: tabu, start: random, rounds: 300}, {solver: ig, rounds: 100}]", 400, f"{{generate: {generator}}}", problem)
        timed("run --out out --threads 1")
        rows = [json.loads(line) for line in subprocess.check_output([TOOL, "export", "out", "--format", "jsonl"]).splitlines()]
        for solver in ("tabu", "ig"):
            seconds = [row["seconds"] / row["rounds"] for row in rows if row["solver"] == solver]
            print(f"{problem} {solver}: the first 5 cells take {statistics.median(seconds[:5]) / statistics.median(seconds[-100:]):.2f} times as long as the last 100")


@benchmark
def sizes():
    rng = random.Random(1)
    Path("orders.csv").write_text("product,width,colour1,p,d\n" + "".join(f"{j % 99},{j % 13},{j % 7},{rng.randint(1, 9)},{j}\n" for j in range(800)))
    Path("shop.txt").write_text("5000 20\n" + "".join(" ".join(str(rng.randint(1, 99)) for _ in range(20)) + "\n" for _ in range(5000)))
    Path("due.csv").write_text("p,a,b\n" + "".join(f"{rng.randint(1, 20)},{rng.randint(1, 10)},{rng.randint(1, 15)}\n" for _ in range(10_000)))
    Path("billion.txt").write_text("1000000000 20\n1 2 3\n")
    with open("huge.csv", "wb") as file:
        file.writelines([b"p,d\n"] + [b"1,2\n" * 1000] * 15_000)
    for line, code in (("orders.csv --problem parallel-tardiness --with machines=2", 0), ("shop.txt --problem flow-shop", 0),
                       ("due.csv --problem common-due-date --with h=0.4", 0), ("billion.txt --problem flow-shop", 2),
                       ("huge.csv --problem parallel-tardiness --with machines=2", 2)):
        print("{}: {:.1f} s, {:.0f} MB".format(line.split()[0], *timed(f"solve {line} --solver tabu --set rounds=1", code)))


if __name__ == "__main__":
    names = sys.argv[1:] or list(BENCHMARKS)
    if len(names) > 1:
        # A child's peak memory is never below its parent's, so each benchmark gets a small, new parent.
        sys.exit(max(subprocess.call([sys.executable, __file__, name]) for name in names))
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        print(f"# {names[0]}", flush=True)
        BENCHMARKS[names[0]]()
