#!/usr/bin/env python3
"""Measures the tool's speed.  usage: measure.py [NAME ...]

EXPGRID names the tool. If EXPGRID_BASELINE names another build, 'throughput' runs the two in turns.
"""
import json
import os
import random
import sqlite3
import statistics
import subprocess
import time
from pathlib import Path

from measure_support import (QUIET, TOOL, await_results, benchmark, coordinator, experiment, finish, main, query, start,
                             timed, worker)


def parallel_rate(tasks=2000):
    began = time.monotonic()
    words = ["parallel", "--will-cite", f"-j{os.cpu_count()}", "/bin/echo", ":::", *map(str, range(tasks))]
    subprocess.run(words, check=True, **QUIET)
    return tasks / (time.monotonic() - began)


@benchmark
def startup():
    def one_cell():
        experiment()
        return timed("run --out out").seconds

    for_help = statistics.median(timed("--help").seconds for _ in range(9))
    print(f"--help {for_help:.2f} s; one cell {statistics.median(one_cell() for _ in range(5)):.2f} s")


@benchmark
def throughput(sizes=(300_000, 2_000_000), repeats=3):
    def alone(tool):
        return timed("run --out out", tool=tool).seconds

    def through_tls(tool):
        run = coordinator(tool)
        finish(worker(os.cpu_count(), tool=tool))
        return finish(run).seconds

    tools = [TOOL, *filter(None, [os.environ.get("EXPGRID_BASELINE")])]
    for cells in sizes:
        for way in (alone, through_tls):
            rates = {tool: [] for tool in tools}
            for tool in tools * repeats:
                experiment(seeds=cells)
                rates[tool].append(cells / way(tool))
            ours, *baseline = (statistics.median(rates[tool]) for tool in tools)
            against = "".join(f", against {rate:,.0f}: {ours / rate:.2f} times" for rate in baseline)
            print(f"{cells:,} cells {way.__name__}: {ours:,.0f} a second{against}", flush=True)


@benchmark
def dask(tasks=5000):
    from distributed import Client
    with Client(n_workers=os.cpu_count(), threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        began = time.monotonic()
        client.gather(client.map(abs, range(tasks)))
        print(f"Dask, after its start: {tasks / (time.monotonic() - began):,.0f} tasks a second")


@benchmark
def commands(cells=10_000):
    Path("any").write_text("x")
    experiment("{command: '/bin/echo {seed}'}", cells, "any", "custom")
    ours = cells / timed("run --out out").seconds
    theirs = parallel_rate()
    print(f"{ours:,.0f} commands a second against GNU parallel's {theirs:,.0f}: {ours / theirs:.1f} times")


@benchmark
def million():
    for instances in (100, 1000):
        cells = instances * 1000
        experiment("{solver: tabu, start: random, tenure: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], rounds: 1}", 100,
                   f"{{generate: uniform, jobs: 5, machines: 2, count: {instances}}}")
        run = timed("run --out out")
        report = timed("report out")
        page, store = (Path("out", name).stat().st_size / 1e6 for name in ("report/index.html", "results.db"))
        with sqlite3.connect("out/results.db") as connection:
            connection.execute("DELETE FROM results WHERE rowid > ?", [cells - 10])
        resumed = start("run --out out")
        resume = await_results(cells - 9) - resumed.began
        finish(resumed)
        print(f"{cells:,} cells: run {run.seconds:.1f} s, {run.megabytes:.0f} MB; "
              f"first new result after a resume {resume:.1f} s; "
              f"report {report.seconds:.1f} s, {report.megabytes:.0f} MB; page {page:.2f} MB; store {store:.0f} MB")


@benchmark
def busy():
    for budget, cells in (("1ms", 20_000), ("1s", 20)):
        experiment(f"{{solver: ig, time: {budget}}}", cells, "{generate: uniform}")
        processes = [coordinator(), worker(1)]
        first = await_results(1)
        before = query("SELECT sum(seconds) FROM results")
        last = await_results(cells)
        for process in processes:
            finish(process)
        solving = query("SELECT sum(seconds) FROM results") - before
        print(f"cells of {budget} on a TLS worker: {solving / (last - first):.1%} busy")


@benchmark
def rejoin():
    experiment("{solver: ig, time: 100ms}", 100, "{generate: uniform}")
    killed = coordinator()
    solver = worker(1)
    await_results(20)
    killed.kill()
    killed.wait()
    stored = query("SELECT count(*) FROM results")
    restarted = coordinator()
    print(f"first new result {await_results(stored + 1) - restarted.began:.1f} s after kill -9")
    finish(restarted)
    finish(solver)


@benchmark
def cold():
    generators = {"parallel-tardiness": "press", "flow-cell": "schaller", "flow-shop": "uniform",
                  "common-due-date": "biskup"}
    for problem, generator in generators.items():
        experiment("[{solver: tabu, start: random, rounds: 300}, {solver: ig, rounds: 100}]", 400,
                   f"{{generate: {generator}}}", problem)
        timed("run --out out --threads 1")
        export = subprocess.check_output([TOOL, "export", "out", "--format", "jsonl"])
        cells = [json.loads(line) for line in export.splitlines()]
        for solver in ("tabu", "ig"):
            seconds = [cell["seconds"] / cell["rounds"] for cell in cells if cell["solver"] == solver]
            ratio = statistics.median(seconds[:5]) / statistics.median(seconds[-100:])
            print(f"{problem} {solver}: the first 5 cells take {ratio:.2f} times as long as the last 100")


@benchmark
def sizes():
    draw = random.Random(1).randint

    def write(name, header, count, line):
        Path(name).write_text(f"{header}\n" + "".join(f"{line(index)}\n" for index in range(count)))

    write("orders.csv", "product,width,colour1,p,d", 800,
          lambda job: f"{job % 99},{job % 13},{job % 7},{draw(1, 9)},{job}")
    write("shop.txt", "5000 20", 5000, lambda _: " ".join(str(draw(1, 99)) for _ in range(20)))
    write("due.csv", "p,a,b", 10_000, lambda _: f"{draw(1, 20)},{draw(1, 10)},{draw(1, 15)}")
    Path("billion.txt").write_text("1000000000 20\n1 2 3\n")
    with open("huge.csv", "wb") as file:
        file.writelines([b"p,d\n"] + [b"1,2\n" * 1000] * 15_000)
    for line, code in (("orders.csv --problem parallel-tardiness --with machines=2", 0),
                       ("shop.txt --problem flow-shop", 0),
                       ("due.csv --problem common-due-date --with h=0.4", 0),
                       ("billion.txt --problem flow-shop", 2),
                       ("huge.csv --problem parallel-tardiness --with machines=2", 2)):
        usage = timed(f"solve {line} --solver tabu --set rounds=1", code)
        print(f"{line.split()[0]}: {usage.seconds:.1f} s, {usage.megabytes:.0f} MB")


if __name__ == "__main__":
    main(__file__)
