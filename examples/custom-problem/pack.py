"""Bin packing. An instance is the capacity followed by the sizes."""
import json
import sys

with open(sys.argv[1], encoding="utf-8") as file:
    capacity, *sizes = map(int, file.read().split())
if sys.argv[2] == "decreasing":
    sizes.sort(reverse=True)

loads = []
for size in sizes:
    first = next((index for index, load in enumerate(loads) if load + size <= capacity), len(loads))
    if first == len(loads):
        loads.append(0)
    loads[first] += size
print(json.dumps({"objective": len(loads), "waste": len(loads) * capacity - sum(loads)}))
