# Vallada and Ruiz's instances of 6 to 12 jobs, whose optima are known.
name: parallel-machines-small
problem: parallel-machines
instances:
  - files: ../data/unrelated-setups/I_*.txt
    only: [I_6_*, I_8_*, I_10_*, I_12_*]
algorithms:
  - {solver: auto, time: 100ms}
best-known: ../data/unrelated-setups/best_known.csv
compare: {group-by: []}
