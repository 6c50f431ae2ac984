#!/usr/bin/env python3
"""Measures many workers, slow links and large instances.  usage: scale.py [NAME ...]   (EXPGRID names the tool)"""
import asyncio
import json
import os
import random
import re
import subprocess
import sys
import threading
import time
from pathlib import Path

from measure_support import benchmark, coordinator, experiment, finish, main, query, rows, start, worker

SIZE_OF_INSTANCE = "{command: 'stat -L -c %s {instance}'}"


def write_instances(count, megabytes):
    """Random bytes, which no compression shortens."""
    Path("data").mkdir(exist_ok=True)
    for index in range(count):
        with open(f"data/{index}.bin", "wb") as file:
            for _ in range(megabytes):
                file.write(os.urandom(1_000_000))


def require(condition, complaint):
    if not condition:
        sys.exit(complaint)


def log_count(text):
    return sum(path.read_text().count(text) for path in Path("out").glob("run*.log"))


def processor_seconds(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


class Pool:
    """Keeps so many workers. They start a few at a time, since on a small machine more would only slow each other."""

    def __init__(self, count):
        self.count = count
        self.workers = []
        self.joined_ids = set()
        self.lost_ids = set()

    def follow(self, log):
        for line in log:
            self.joined_ids.update(map(int, re.findall(r"Worker \S+/(\d+) joined", line)))
            self.lost_ids.update(map(int, re.findall(r"Lost worker \S+/(\d+);", line)))

    def joined(self):
        return [each for each in self.workers if each.pid in self.joined_ids]

    def fill(self):
        while len(self.workers) < min(self.count, len(self.joined()) + os.cpu_count()):
            self.workers.append(worker(1, "--allow-commands"))
        time.sleep(0.1)

    def kill(self, victims):
        for victim in victims:
            victim.kill()
            self.workers.remove(victim)


@benchmark
def hundred(count=100, seconds=300, period=30):
    """Every 30 s, a tenth of the workers get SIGKILL together, and are replaced. It needs about 8 GB."""
    # Code is compiled once and not again when it is hot, or starting the workers would take more than two cores.
    os.environ.update(DOTNET_TieredCompilation="0", DOTNET_EnableWriteXorExecute="0")
    Path("any").write_text("x")
    Path("nap.sh").write_text("sleep 20; echo $1\n")
    experiment("{command: 'sh nap.sh {seed}', files: nap.sh}", 1_000_000, "any", "custom")
    run = start("run --out out --threads 0 --listen 127.0.0.1:0", stderr=subprocess.PIPE, text=True)
    pool = Pool(count)
    threading.Thread(target=pool.follow, args=[run.stderr], daemon=True).start()
    while len(pool.joined()) < count:
        pool.fill()
    print(f"{count} workers joined within {time.monotonic() - run.began:.0f} s", flush=True)

    draw = random.Random(1)
    began = time.monotonic()
    first_row = query("SELECT max(rowid) FROM results")
    processor_before = processor_seconds(run)
    killed = set()
    joined_after_turns = []
    for turn in range(seconds // period):
        victims = draw.sample(pool.joined(), max(1, count // 10))
        killed.update(victim.pid for victim in victims)
        pool.kill(victims)
        while time.monotonic() < began + (turn + 1) * period:
            pool.fill()
        joined_after_turns.append(len(pool.joined()))
    done = query("SELECT max(rowid) FROM results") - first_row
    share = (processor_seconds(run) - processor_before) / seconds

    def silent():
        names = rows(f"SELECT DISTINCT name FROM results JOIN workers ON worker = id WHERE results.rowid > {first_row}")
        delivered = {int(name.rsplit("/", 1)[1]) for name, in names}
        return count - sum(each.pid in delivered for each in pool.workers)

    # The last replacements get the time to finish a cell.
    deadline = time.monotonic() + 3 * period
    while silent() and time.monotonic() < deadline:
        pool.fill()
    wrongly_lost = pool.lost_ids - killed
    failed = query("SELECT count(*) FROM failures WHERE final")
    wrong = query("SELECT count(*) FROM results WHERE objective != seed")
    print(f"{seconds} s with {len(killed)} kills: {done:,} cells of 20 s ({done * 20 / seconds / count:.0%} busy), "
          f"{failed} failed; workers after each turn: {joined_after_turns}; {count - silent()} of the last {count} "
          f"have delivered; {len(pool.lost_ids & killed)} of the killed were found lost, and {len(wrongly_lost)} "
          f"living ones; the coordinator took {share:.0%} of a core")
    require(not failed and not wrong, "a cell failed or is wrong")
    require(not silent() and not wrongly_lost, "a worker never delivered, or was taken for lost")


class Link:
    """A relay on loopback with a rate and a delay in each direction, and a buffer without limit."""

    def __init__(self, target, bytes_per_second, delay):
        self.target = target
        self.bytes_per_second = bytes_per_second
        self.delay = delay
        self.carried = 0
        loop = asyncio.new_event_loop()
        server = loop.run_until_complete(asyncio.start_server(self.serve, "127.0.0.1", 0))
        self.port = server.sockets[0].getsockname()[1]
        threading.Thread(target=loop.run_forever, daemon=True).start()

    async def serve(self, near_reader, near_writer):
        try:
            far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self.target)
        except OSError:
            near_writer.close()
            return
        await asyncio.gather(self.carry(near_reader, far_writer), self.carry(far_reader, near_writer),
                             return_exceptions=True)

    async def carry(self, reader, writer):
        loop = asyncio.get_running_loop()
        busy_until = 0
        while packet := await reader.read(16_384):
            busy_until = max(busy_until, loop.time()) + len(packet) / self.bytes_per_second
            loop.call_at(busy_until + self.delay, writer.write, packet)
            self.carried += len(packet)
        loop.call_at(max(busy_until, loop.time()) + self.delay + 0.01, writer.close)


@benchmark
def link(megabytes=50):
    write_instances(1, megabytes)
    for bytes_per_second, delay in ((1_500_000, 0.01), (200_000, 0.2)):
        experiment(SIZE_OF_INSTANCE, 1, "data/0.bin", "custom")
        run = coordinator()
        while not log_count("Listening at"):
            time.sleep(0.1)
        port = int(json.loads(Path("out/join.json").read_text())["address"].rsplit(":", 1)[1])
        relay = Link(port, bytes_per_second, delay)
        seconds = finish(worker(1, f"--allow-commands --connect 127.0.0.1:{relay.port}")).seconds
        finish(run)
        require(query("SELECT objective FROM results") == megabytes * 1e6, "the instance did not arrive whole")
        print(f"{megabytes} MB at {bytes_per_second / 1000:,.0f} kB/s with {delay * 1000:.0f} ms each way: "
              f"the worker ran for {seconds:.0f} s, of which the bytes alone need "
              f"{megabytes * 1e6 / bytes_per_second:.0f}; {relay.carried / 1e6:.1f} MB carried; "
              f"{query('SELECT count(*) FROM failures')} failed attempts", flush=True)


@benchmark
def gigabytes(count=70, megabytes=50):
    write_instances(count, megabytes)
    for threads in (2, 0):
        experiment(SIZE_OF_INSTANCE, 1, "data/*.bin", "custom")
        line = "run --out out --threads 2" if threads else "run --out out --threads 0 --listen 127.0.0.1:0"
        run = start(line, stderr=subprocess.PIPE)
        remote = None if threads else worker(2, "--allow-commands")
        times = [run.began] + [time.monotonic() for _ in run.stderr]
        silence = max(later - earlier for earlier, later in zip(times, times[1:]))
        usage = finish(run)
        require(query("SELECT sum(objective) FROM results") == count * megabytes * 1e6, "an instance is missing")
        where = f"through a worker of {finish(remote).megabytes:.0f} MB" if remote else "in one process"
        print(f"{count} instances of {megabytes} MB, {where}: {usage.seconds:.0f} s ({usage.processor_seconds:.0f} s "
              f"of processor time), {usage.megabytes:.0f} MB, silent for at most {silence:.0f} s", flush=True)


if __name__ == "__main__":
    main(__file__)
