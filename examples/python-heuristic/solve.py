"""Orders a flow shop by Palmer's slope index, blurred by noise, and keeps the best of some tries."""
import json
import random
import sys

path, seed, noise = sys.argv[1], int(sys.argv[2]), float(sys.argv[3])
with open(path, encoding="utf-8") as file:
    jobs = json.load(file)["jobs"]
rng = random.Random(seed)


def slope(job):
    times = job["processing"]
    return sum((len(times) - 1 - 2 * k) * time * rng.gauss(1, noise) for k, time in enumerate(times))


def makespan(order):
    free = [0] * len(order[0]["processing"])
    for job in order:
        end = 0
        for k, time in enumerate(job["processing"]):
            free[k] = end = max(end, free[k]) + time
    return free[-1]


best = min((sorted(jobs, key=slope) for _ in range(100)), key=makespan)
print(json.dumps({"sequence": [job["id"] for job in best], "objective": makespan(best)}))
