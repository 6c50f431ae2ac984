# The first of Vallada and Ruiz's instances for each size and range of setups.
name: parallel-machines-quality
problem: parallel-machines
instances:
  - {files: ../data/unrelated-setups/I_50_*.txt, group: 50 jobs}
  - {files: ../data/unrelated-setups/I_100_*.txt, group: 100 jobs}
algorithms:
  - {solver: auto, time: [1s, 10s]}
best-known: ../data/unrelated-setups/best_known.csv
compare: {group-by: []}
