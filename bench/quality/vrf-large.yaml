# The reference is what Libralesso, Focke, Secardin and Jost's beam searches had reached after 10 s on their machine.
name: vrf-large
problem: flow-shop
instances:
  - files: ../data/vrf-large/VFR*.txt
algorithms:
  - solver: auto
    time: 10s
best-known:
  files: ../data/vrf-large/beam_search.csv
  columns: value=after_10_seconds
